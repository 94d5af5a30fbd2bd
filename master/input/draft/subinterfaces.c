// A row for a subinterface, such as "Gi0/1.100", runs on the cable of its port, and adds none.
#include "master/input/draft/cables.h"

#include <string.h>

// The port that "Gi0/1.100" is a subinterface of, or NO_PORT. "1.2" is a slot and a port, and no such name.
static uint32_t parent_port(Assembly *assembly, uint32_t port) {
  const char *name = name_of_port(assembly, port);
  const char *dot = name ? strrchr(name, '.') : NULL;
  if (!dot || !dot[1] || dot[1 + strspn(dot + 1, "0123456789")] || strcmp(dot, ".0") == 0 ||
      memchr(name, '.', (size_t)(dot - name)) || name + strspn(name, "0123456789") == dot)
    return NO_PORT;
  return short_port(assembly, NAMED_PORT + intern(&assembly->port_names, name, (size_t)(dot - name)));
}

static bool has_subinterfaces(Assembly *assembly) {
  for (uint32_t name = 0, count = interner_count(&assembly->port_names); name < count; name++)
    if (parent_port(assembly, NAMED_PORT + name) != NO_PORT)
      return true;
  return false;
}

typedef struct {
  Assembly *assembly;
  Memo listed;   // (node, port, 0) to the first edge on that very port
  Memo stand_in; // (node, port, neighbour) to the first edge on a subinterface of a port that is not listed
  bool has_warned_of_values, has_warned_of_neighbour;
} Subinterfaces;

// The edge whose cable this end's subinterface runs on, or NO_HANDLE.
static uint32_t find_carrier(Subinterfaces *state, uint32_t index, int side) {
  Assembly *assembly = state->assembly;
  const DraftEdge *edges = assembly->draft->edges.items;
  uint32_t parent = parent_port(assembly, edges[index].ports[side]);
  uint32_t node = edges[index].ends[side];
  uint32_t carrier = parent == NO_PORT ? NO_HANDLE : memo_find(&state->listed, (MemoKey){node, parent, 0});
  if (parent == NO_PORT || carrier != NO_HANDLE)
    return carrier;
  MemoKey key = {node, parent, edges[index].ends[!side]};
  carrier = memo_find(&state->stand_in, key);
  carrier = carrier == NO_HANDLE ? memo_store(&state->stand_in, key, index) : carrier;
  return have_other_ports(assembly, &edges[carrier], &edges[index]) ? carrier : NO_HANDLE;
}

static void drop_subinterface(Subinterfaces *state, uint32_t carrier, uint32_t index) {
  Draft *draft = state->assembly->draft;
  DraftEdge *edge = &draft->edges.items[index];
  const DraftEdge *cable = &draft->edges.items[carrier];
  int flip = edge->ends[0] != cable->ends[0];
  if (edge->ends[0] == cable->ends[flip] && edge->ends[1] == cable->ends[!flip]) {
    absorb_repeat(state->assembly, carrier, index, &state->has_warned_of_values);
    return;
  }
  if (!state->has_warned_of_neighbour)
    draft_warn(
        draft,
        "line %u joins '%s' and '%s' by a subinterface of the port on line %u, so it adds no cable; to keep "
        "it, give it a port of its own",
        edge->line, draft_id(draft, edge->ends[0]), draft_id(draft, edge->ends[1]), cable->line);
  edge->is_dropped = state->has_warned_of_neighbour = true;
  state->assembly->repeat_count++;
}

void drop_subinterfaces(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  if (!has_subinterfaces(assembly))
    return;
  Subinterfaces state = {.assembly = assembly};
  for (uint32_t end = 0; end < 2 * draft->edges.count; end++) {
    const DraftEdge *edge = &draft->edges.items[end / 2];
    MemoKey key = {edge->ends[end % 2], short_port(assembly, edge->ports[end % 2]), 0};
    if (!edge->is_dropped && key.b != NO_PORT && memo_find(&state.listed, key) == NO_HANDLE)
      memo_store(&state.listed, key, end / 2);
  }
  for (uint32_t end = 0; end < 2 * draft->edges.count; end++) {
    uint32_t carrier =
        draft->edges.items[end / 2].is_dropped ? NO_HANDLE : find_carrier(&state, end / 2, (int)(end % 2));
    if (carrier != NO_HANDLE && !draft->edges.items[carrier].is_dropped)
      drop_subinterface(&state, carrier, end / 2);
  }
  memo_release(&state.listed);
  memo_release(&state.stand_in);
}
