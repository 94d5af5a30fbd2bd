// An edge with values for the way back, such as `reverse_metric`, becomes two twins that each have their own.
#include "master/input/draft/cables.h"

#include "master/input/sheets/direction_titles.h"

#include <ctype.h>
#include <string.h>

static bool has_reverse_value(const Assembly *assembly, uint32_t edge) {
  for (Role role = ROLE_REVERSE_COST; role <= ROLE_REVERSE_CAPACITY; role++)
    if (value_at(assembly->cast[OWNER_EDGE][role], edge) != NO_VALUE)
      return true;
  return false;
}

static void add_twin(Assembly *assembly, uint32_t edge) {
  Draft *draft = assembly->draft;
  DraftEdge there = draft->edges.items[edge];
  PUSH(draft->edges, (DraftEdge){{there.ends[1], there.ends[0]}, {NO_PORT, NO_PORT}, .line = there.line});
  make_twins(assembly, edge, (uint32_t)draft->edges.count - 1, true);
}

// A bare number has the unit of its own title, or else that of the forward one.
static void copy_to_twins(Assembly *assembly, const DraftAttribute *reverse, const DraftAttribute *forward) {
  UnitName unit = unit_of_directed_title(reverse->name);
  for (uint32_t edge = 0; edge < assembly->draft->edges.count; edge++) {
    const char *value = value_text(reverse, value_at(reverse, edge));
    uint32_t twin = twin_of(assembly, edge);
    if (!*value || twin == NO_HANDLE || value_at(forward, twin) != NO_VALUE)
      continue;
    char *text =
        format_string("%s %s", value, isdigit((unsigned char)value[strlen(value) - 1]) ? unit.text : "");
    draft_set(to_edit(forward), twin, text, strlen(text));
    free(text);
  }
}

void split_by_direction(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  const DraftAttribute *const *cast = assembly->cast[OWNER_EDGE];
  if (!cast[ROLE_REVERSE_COST] && !cast[ROLE_REVERSE_LENGTH] && !cast[ROLE_REVERSE_CAPACITY])
    return;
  for (uint32_t edge = 0, count = (uint32_t)draft->edges.count; edge < count; edge++)
    if (is_routed(&draft->edges.items[edge]) && !draft->edges.items[edge].is_directed &&
        has_reverse_value(assembly, edge))
      add_twin(assembly, edge);
  for (Role role = ROLE_COST; role <= ROLE_CAPACITY; role++)
    if (cast[role + REVERSIBLE_ROLES])
      copy_to_twins(assembly, cast[role + REVERSIBLE_ROLES], cast[role]);
}

static void stop_sharing(Assembly *assembly, uint32_t edge) {
  const uint32_t edges[] = {edge, twin_of(assembly, edge)};
  for (int side = 0; side < 2; side++)
    FOR_EACH (attribute, assembly->draft->attributes)
      if ((*attribute)->owner == OWNER_EDGE)
        draft_assign(*attribute, edges[side], edge_value(assembly, *attribute, edges[side]));
  for (int side = 0; side < 2; side++)
    assembly->draft->edges.items[edges[side]].shares_values = false;
}

// The ports have their numbers by now, so the twin needs its own.
static void add_wired_twin(Assembly *assembly, LinkIndex link) {
  Draft *draft = assembly->draft;
  const Topology *topology = assembly->topology;
  uint32_t edge = assembly->origins.items[link], twin = (uint32_t)draft->edges.count;
  add_twin(assembly, edge);
  for (int side = 0; side < 2; side++)
    draft->edges.items[twin].ports[side] = draft->edges.items[edge].ports[!side];
  for (size_t i = 0, count = assembly->more_groups.count; i < count; i++)
    if (assembly->more_groups.items[i].edge == edge)
      PUSH(assembly->more_groups, {twin, assembly->more_groups.items[i].groups});
  SwitchIndex from = topology_link_source(topology, link);
  bool is_forward = assembly->places[draft->edges.items[edge].ends[0]] == from;
  assembly->origins.items[is_forward ? topology_reverse_link(topology, from, link) : link] = twin;
}

uint32_t separate_directions(Assembly *assembly, LinkIndex link) {
  if (!assembly->draft->edges.items[assembly->origins.items[link]].is_directed)
    add_wired_twin(assembly, link);
  uint32_t edge = assembly->origins.items[link];
  if (assembly->draft->edges.items[edge].shares_values)
    stop_sharing(assembly, edge);
  return edge;
}
