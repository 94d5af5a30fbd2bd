// Finds the cables that a `lag` or `bundle` makes members of one link.
#include "master/input/draft/cables.h"

#include "common/base/memo.h"
#include "common/network/bundles.h"
#include "master/input/draft/interfaces.h"
#include "master/input/sheets/names.h"

#include <string.h>

// "Po1", "Port-channel1" and "1" get one handle. NO_HANDLE for a text that names no bundle.
static uint32_t handle_of_name(Interner *names, const char *text) {
  if (is_placeholder(text) || spelling_of(text, "no|false"))
    return NO_HANDLE;
  const char *number = number_of_bundle(text);
  char *name = fold_name(number ? number : text);
  uint32_t handle = intern(names, name, strspn(name, "0123456789") ? strcspn(name, ".") : strlen(name));
  free(name);
  return handle;
}

static MemoKey key_of(const DraftEdge *edge, uint32_t name) {
  int low = edge->ends[0] > edge->ends[1];
  return (MemoKey){edge->ends[low], edge->ends[!low], name};
}

typedef struct {
  Assembly *assembly;
  Interner names;
  Memo members;              // by ends and name: the last member
  Memo plain;                // by ends: a cable that is in no bundle
  uint32_t *earlier_members; // by edge
} Rows;

static uint32_t bundle_named_by(Rows *rows, uint32_t edge) {
  const DraftAttribute *attribute = rows->assembly->cast[OWNER_EDGE][ROLE_BUNDLE];
  return handle_of_name(&rows->names, value_text(attribute, value_at(attribute, edge)));
}

// The bundle that the row stands for as a whole, going by its port at that side or by its type.
static uint32_t bundle_stood_for(Rows *rows, uint32_t edge, int side) {
  const Assembly *assembly = rows->assembly;
  const DraftAttribute *const *cast = assembly->cast[OWNER_EDGE];
  const char *port = name_of_port(assembly, assembly->draft->edges.items[edge].ports[side]);
  const DraftAttribute *bundles = cast[ROLE_BUNDLE];
  if (port && (number_of_bundle(port) ||
               (bundles && interner_find(&bundles->texts, port, strlen(port)) != NO_HANDLE)))
    return handle_of_name(&rows->names, port);
  const char *kind = value_text(cast[ROLE_KIND], value_at(cast[ROLE_KIND], edge));
  return spelling_of(kind, "lag|bundle|aggregate|port channel") ? bundle_named_by(rows, edge) : NO_HANDLE;
}

static void list_row(Rows *rows, uint32_t edge) {
  const DraftEdge *row = &rows->assembly->draft->edges.items[edge];
  if (bundle_stood_for(rows, edge, 0) != NO_HANDLE || bundle_stood_for(rows, edge, 1) != NO_HANDLE)
    return;
  MemoKey key = key_of(row, bundle_named_by(rows, edge));
  Memo *memo = key.c == NO_HANDLE ? &rows->plain : &rows->members;
  rows->earlier_members[edge] = memo_find(memo, key);
  memo_store(memo, key, edge);
}

// Routers have the metric and `min_links` on the bundle's own interface.
static void hand_down(Rows *rows, uint32_t own_row, uint32_t last_member) {
  static const Role ROLES[] = {ROLE_COST, ROLE_LENGTH, ROLE_MIN_LINKS};
  Assembly *assembly = rows->assembly;
  DraftEdge *edges = assembly->draft->edges.items;
  for (uint32_t member = last_member; member != NO_HANDLE; member = rows->earlier_members[member]) {
    bool is_alongside = edges[member].ends[0] == edges[own_row].ends[0];
    for (size_t i = 0; i < LENGTH(ROLES); i++) {
      const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLES[i]];
      DraftValue value = value_at(attribute, own_row);
      if (value != NO_VALUE && (is_alongside || value_at(attribute, member) == NO_VALUE))
        draft_assign(to_edit(attribute), member, value);
    }
    add_groups_of(assembly, member, own_row);
  }
  edges[own_row].is_dropped = true;
  assembly->repeat_count++;
}

// Returns whether the row stays, though it looks like a bundle of the cables beside it.
static bool settle_row(Rows *rows, uint32_t edge) {
  const DraftEdge *row = &rows->assembly->draft->edges.items[edge];
  bool is_bundle = false;
  for (int side = 0; side < 2; side++) {
    uint32_t name = bundle_stood_for(rows, edge, side);
    uint32_t member = name == NO_HANDLE ? NO_HANDLE : memo_find(&rows->members, key_of(row, name));
    if (member != NO_HANDLE) {
      hand_down(rows, edge, member);
      return false;
    }
    is_bundle |= name != NO_HANDLE;
  }
  return is_bundle && memo_find(&rows->plain, key_of(row, NO_HANDLE)) != NO_HANDLE;
}

static bool has_bundle_ports(const Assembly *assembly) {
  for (uint32_t name = 0; name < interner_count(&assembly->port_names); name++)
    if (number_of_bundle(interned_bytes(&assembly->port_names, name)))
      return true;
  return false;
}

void drop_rows_of_bundles(Assembly *assembly) {
  Draft *draft = assembly->draft;
  if (!assembly->cast[OWNER_EDGE][ROLE_BUNDLE] && !has_bundle_ports(assembly))
    return;
  Rows rows = {assembly, .earlier_members = allocate(draft->edges.count, sizeof(uint32_t))};
  for (uint32_t edge = 0; edge < draft->edges.count; edge++)
    if (!draft->edges.items[edge].is_dropped)
      list_row(&rows, edge);
  const DraftEdge *doubtful = NULL;
  for (uint32_t edge = 0; edge < draft->edges.count; edge++)
    if (!draft->edges.items[edge].is_dropped && settle_row(&rows, edge) && !doubtful)
      doubtful = &draft->edges.items[edge];
  if (doubtful)
    draft_warn(
        draft,
        "line %u looks like a bundle between '%s' and '%s', but counts as a cable beside the others there; "
        "if those are its members, name it in their `lag`",
        doubtful->line, draft_id(draft, doubtful->ends[0]), draft_id(draft, doubtful->ends[1]));
  interner_release(&rows.names);
  memo_release(&rows.members);
  memo_release(&rows.plain);
  free(rows.earlier_members);
}

// The two ends may each have their own name for a bundle. That of the end which the file names first counts.
static const char *bundle_of_cable(const Assembly *assembly, uint32_t edge) {
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_BUNDLE];
  const uint32_t *ends = assembly->draft->edges.items[edge].ends;
  uint32_t twin = twin_of(assembly, edge);
  DraftValue own = value_at(attribute, edge);
  DraftValue other = value_at(attribute, twin);
  return value_text(attribute, own == NO_VALUE || (other != NO_VALUE && ends[0] > ends[1]) ? other : own);
}

static bool read_min_links(Assembly *assembly, uint32_t edge, Bundle *bundle) {
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_MIN_LINKS];
  const char *text = value_text(attribute, edge_value(assembly, attribute, edge));
  Error *error = assembly->draft->error;
  uint32_t count = 0;
  if (is_placeholder(text))
    return true;
  bool is_valid = read_whole(assembly->network->rationals, text, &count, error);
  count += !count; // routers write 0 for their default
  if (is_valid && bundle->min_links && bundle->min_links != count)
    is_valid = bad_input(error, "another member of '%s' has %u", bundle->name, bundle->min_links);
  bundle->min_links = count;
  return is_valid || locate_value(assembly, attribute, edge);
}

bool read_bundles(Assembly *assembly) {
  Topology *topology = assembly->topology;
  Draft *draft = assembly->draft;
  if (!assembly->cast[OWNER_EDGE][ROLE_BUNDLE])
    return true;
  Interner names = {0};
  Memo bundles = {0};
  uint32_t *bundle_of = fill_with_none(&topology->link_bundles, topology->links.count);
  bool done = true;
  for (LinkIndex link = 0; done && link < topology->links.count; link++) {
    uint32_t edge = assembly->origins.items[link];
    const char *name = bundle_of_cable(assembly, edge);
    MemoKey key = key_of(&draft->edges.items[edge], handle_of_name(&names, name));
    if (key.c == NO_HANDLE)
      continue;
    if ((bundle_of[link] = memo_find(&bundles, key)) == NO_HANDLE) {
      bundle_of[link] = memo_store(&bundles, key, (uint32_t)topology->bundles.count);
      PUSH(topology->bundles, (Bundle){arena_copy_text(&topology->names, name, strlen(name)), 0});
    }
    done = read_min_links(assembly, edge, &topology->bundles.items[bundle_of[link]]);
  }
  FOR_EACH (bundle, topology->bundles)
    bundle->min_links += !bundle->min_links;
  topology->link_bundles.count = topology->bundles.count ? topology->links.count : 0;
  interner_release(&names);
  memo_release(&bundles);
  LinkIndex odd = NO_LINK;
  const char *flaw = done ? flaw_of_bundles(topology, &odd) : NULL;
  return flaw ? draft_refuse(draft, draft->edges.items[assembly->origins.items[odd]].line,
                             "the bundle '%s' %s", topology->bundles.items[bundle_of[odd]].name, flaw)
              : done;
}
