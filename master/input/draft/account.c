// Says of each attribute whether it was read or is harmless, and warns of the rest.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/harmless_titles.h"

#include <string.h>

static const char *const MEANINGS[ROLE_COUNT] = {
    [ROLE_COST] = "length, for --cost",
    [ROLE_LENGTH] = "length, for --length",
    [ROLE_CAPACITY] = "capacity",
    [ROLE_REVERSE_COST] = "length back, for --cost",
    [ROLE_REVERSE_LENGTH] = "length back, for --length",
    [ROLE_REVERSE_CAPACITY] = "capacity back",
    [ROLE_DISTANCE] = "distance",
    [ROLE_MIN_LINKS] = "fewest members of a bundle",
    [ROLE_PRICE] = "price",
    [ROLE_ACTION] = "whether it is added or upgraded",
    [ROLE_ABTYPE] = "type of subtree",
    [ROLE_SOURCE_PORT] = "source's port",
    [ROLE_TARGET_PORT] = "target's port",
    [ROLE_SOURCE_PORT_NAME] = "name of the source's port",
    [ROLE_TARGET_PORT_NAME] = "name of the target's port",
    [ROLE_LABEL] = "label",
    [ROLE_NAME] = "label",
    [ROLE_LEVEL] = "level",
    [ROLE_OVERLOAD] = "whether it is drained",
    [ROLE_PSEUDONODE] = "whether it is a LAN",
    [ROLE_DIRECTION] = "direction",
    [ROLE_DIRECTED] = "direction",
    [ROLE_ARROWHEAD] = "direction",
    [ROLE_BIDIRECTIONAL] = "direction",
    [ROLE_MULTIPLICITY] = "count, which should be 1",
    [ROLE_CABLE_ID] = "cable's identifier",
    [ROLE_BUNDLE] = "bundle",
    [ROLE_LATITUDE] = "latitude",
    [ROLE_LONGITUDE] = "longitude",
    [ROLE_TARGET_LATITUDE] = "latitude",
    [ROLE_TARGET_LONGITUDE] = "longitude",
    [ROLE_POSITION] = "coordinates",
};

static const char *meaning_of(const Assembly *assembly, const DraftAttribute *attribute) {
  const DraftAttribute *const *cast = assembly->cast[attribute->owner];
  const uint8_t *ranks = attribute->ranks.of;
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
    if (figure_attribute(assembly, attribute->owner, figure) == attribute)
      return figure_name(figure_as_read(attribute->name, figure));
  for (Role role = ROLE_COST; role < ROLE_COUNT; role++)
    if (cast[role] == attribute && MEANINGS[role] && (role != ROLE_MIN_LINKS || cast[ROLE_BUNDLE]))
      return MEANINGS[role];
  for (int side = 0; side < 2; side++)
    if (ranks[ROLE_SOURCE_SLOT + side] && cast[ROLE_SOURCE_PORT + side])
      return side ? "slot of the target's port" : "slot of the source's port";
  if (ranks[ROLE_SRLG] || ranks[ROLE_UNIT])
    return ranks[ROLE_SRLG] ? "shared-risk groups" : "unit of another";
  if (cast[ROLE_TYPE] == attribute && attribute->owner == OWNER_NODE)
    return "host or switch";
  return ranks[ROLE_STATUS] ? "status, for warnings" : NULL;
}

static bool is_filter(const Draft *draft, const DraftAttribute *attribute) {
  if (draft->options->rules)
    FOR_EACH (rule, draft->options->rules->list)
      if (filters_column(rule, attribute->original, attribute->name))
        return true;
  return false;
}

// A speed or a metric gets its own warning where it might change the answer.
static void warn_of_likely_use(Assembly *assembly, const DraftAttribute *attribute, ColumnEntry *entry) {
  Draft *draft = assembly->draft;
  bool is_shown = draft->options->extras & ONLY_TO_SHOW && !draft->options->ledger;
  bool is_speed = attribute->ranks.of[ROLE_SPEED] && has_numbers(attribute) && !is_shown;
  bool is_reverse = has_role_between(&attribute->ranks, ROLE_REVERSE_COST, ROLE_REVERSE_CAPACITY);
  bool is_first = attribute == assembly->cast[OWNER_EDGE][is_speed ? ROLE_SPEED : ROLE_METRIC];
  if (!is_speed && !is_reverse && !attribute->ranks.of[ROLE_CAPACITY] && !(attribute->is_varied && is_first))
    return;
  if (attribute->ranks.of[ROLE_METRIC] && !is_reverse && draft->options->extras & ANY_ROUTE) {
    assembly->network->unused_metric =
        arena_copy_text(&assembly->topology->names, attribute->name, strlen(attribute->name));
    return;
  }
  *entry = (ColumnEntry){entry->title, entry->owner, COLUMN_UNREAD, .sample = entry->sample};
  entry->is_warned_of = is_first && !(is_speed && assembly->cast[OWNER_EDGE][ROLE_CAPACITY]);
  if (entry->is_warned_of && is_speed)
    draft_warn(draft,
               "'%s' is ignored; if it is the capacity, give --rename '%s=capacity', and else --ignore '%s'",
               entry->title, entry->title, entry->title);
  else if (entry->is_warned_of)
    draft_warn(draft,
               "'%s' is ignored, so routes count hops; give --cost '%s' to route by it, or --ignore '%s'",
               entry->title, attribute->name, entry->title);
}

static ColumnEntry entry_of(Assembly *assembly, const DraftAttribute *attribute) {
  const Draft *draft = assembly->draft;
  ColumnEntry entry = {.title = attribute->original,
                       .owner = draft->is_sheet                  ? NULL
                                : attribute->owner == OWNER_NODE ? "node"
                                                                 : "edge",
                       .meaning = meaning_of(assembly, attribute),
                       .sample = sample_of(attribute),
                       .is_warned_of = attribute->is_warned_of};
  if (has_role_between(&attribute->ranks, 0, ROLE_DISTANCE) || is_distance_title(attribute->name))
    entry.unit = unit_of_lengths(attribute->name);
  if (has_role_between(&attribute->ranks, 0, (Role)FIGURE_MTTR))
    entry.unit = attribute->ranks.of[FIGURE_RATE] ? (UnitName){0} : unit_of_title(attribute->name);
  if (!entry.meaning && is_filter(draft, attribute))
    entry.meaning = "filter for --where";
  if (entry.meaning)
    return entry;
  judge_unread_column(&entry, *attribute->name ? attribute->name : NULL);
  const char *use = entry.sample ? use_elsewhere(attribute->name, attribute->owner) : NULL;
  if (use) {
    entry.use = COLUMN_HARMLESS;
    entry.meaning = use;
    warn_of_likely_use(assembly, attribute, &entry);
  }
  return entry;
}

void account_for_attributes(Assembly *assembly) {
  Draft *draft = assembly->draft;
  if (draft->is_database)
    return;
  ColumnEntries entries = {0};
  for (Owner owner = OWNER_NODE; owner <= OWNER_EDGE; owner++) {
    const Interner *names = &draft->attribute_names[owner];
    for (uint32_t handle = 0; handle < interner_count(names); handle++) {
      uint32_t index = *interned_note(names, handle);
      const char *original = interned_bytes(names, handle);
      const char *name = title_by_rules(draft->options->rules, original);
      if (index)
        PUSH(entries, entry_of(assembly, draft->attributes.items[index]));
      else if (name && !is_harmless_title(name) && !use_elsewhere(name, owner)) // one too many to sample
        PUSH(entries, entry_of(assembly, &(DraftAttribute){name, original, owner, .sample = ""}));
    }
  }
  account_for_columns(&draft->network->intake, draft->file, &entries, "fail, capacity or srlg");
  RELEASE(entries);
}
