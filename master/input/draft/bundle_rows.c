// A row for a bundle itself, beside the rows of its members, adds no cable.
#include "master/input/draft/cables.h"

#include "master/input/draft/interfaces.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  Assembly *assembly;
  Interner names;
  Memo members;              // by ends and name: the last member
  Memo plain;                // by ends: a cable that is in no bundle
  Memo own_rows;             // by a bundle's last member and an end: a row from there for the bundle itself
  uint32_t *earlier_members; // by edge
} Rows;

static uint32_t bundle_named_by(Rows *rows, uint32_t edge) {
  const DraftAttribute *attribute = rows->assembly->cast[OWNER_EDGE][ROLE_BUNDLE];
  return intern_bundle_name(&rows->names, value_text(attribute, value_at(attribute, edge)));
}

// The bundle that the row stands for as a whole, going by its port at that side, its name or its type.
static uint32_t bundle_stood_for(Rows *rows, uint32_t edge, int side) {
  const Assembly *assembly = rows->assembly;
  const DraftAttribute *const *cast = assembly->cast[OWNER_EDGE];
  const char *port = name_of_port(assembly, assembly->draft->edges.items[edge].ports[side]);
  const DraftAttribute *bundles = cast[ROLE_BUNDLE];
  if (port && (number_of_bundle(port) ||
               (bundles && interner_find(&bundles->texts, port, strlen(port)) != NO_HANDLE)))
    return intern_bundle_name(&rows->names, port);
  for (size_t i = 0; i < 2; i++) {
    const DraftAttribute *names = cast[i ? ROLE_CABLE_ID : ROLE_NAME];
    const char *name = value_text(names, value_at(names, edge));
    if (bundles && !isdigit((unsigned char)*name) &&
        interner_find(&bundles->texts, name, strlen(name)) != NO_HANDLE)
      return intern_bundle_name(&rows->names, name);
  }
  const char *kind = value_text(cast[ROLE_KIND], value_at(cast[ROLE_KIND], edge));
  return spelling_of(kind, "lag|bundle|aggregate|port channel") ? bundle_named_by(rows, edge) : NO_HANDLE;
}

static void list_row(Rows *rows, uint32_t edge) {
  const DraftEdge *row = &rows->assembly->draft->edges.items[edge];
  if (bundle_stood_for(rows, edge, 0) != NO_HANDLE || bundle_stood_for(rows, edge, 1) != NO_HANDLE)
    return;
  MemoKey key = bundle_key(row, bundle_named_by(rows, edge));
  Memo *memo = key.c == NO_HANDLE ? &rows->plain : &rows->members;
  rows->earlier_members[edge] = memo_find(memo, key);
  memo_store(memo, key, edge);
}

// Routers have the metric and `min_links` on the bundle's own interface. The first such row from each end
// counts.
static void hand_down(Rows *rows, uint32_t own_row, uint32_t last_member) {
  static const Role ROLES[] = {ROLE_COST, ROLE_LENGTH, ROLE_MIN_LINKS};
  Assembly *assembly = rows->assembly;
  DraftEdge *edges = assembly->draft->edges.items;
  MemoKey key = {last_member, edges[own_row].ends[0], 0};
  bool is_first = memo_find(&rows->own_rows, key) == NO_HANDLE;
  memo_store(&rows->own_rows, key, own_row);
  for (uint32_t member = is_first ? last_member : NO_HANDLE; member != NO_HANDLE;
       member = rows->earlier_members[member]) {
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
    uint32_t member = name == NO_HANDLE ? NO_HANDLE : memo_find(&rows->members, bundle_key(row, name));
    if (member != NO_HANDLE) {
      hand_down(rows, edge, member);
      return false;
    }
    is_bundle |= name != NO_HANDLE;
  }
  return is_bundle && memo_find(&rows->plain, bundle_key(row, NO_HANDLE)) != NO_HANDLE;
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
  memo_release(&rows.own_rows);
  free(rows.earlier_members);
}
