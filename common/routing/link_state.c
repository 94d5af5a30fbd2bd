#include "common/routing/link_state.h"

#include "common/routing/areas.h"
#include "common/routing/bgp/interior.h"
#include "common/routing/protocol.h"

static void index_links(LinkState *state) {
  const RoutingGraph *graph = state->graph;
  const Topology *topology = graph->topology;
  size_t count = topology->links.count, size = graph->width * sizeof(Limb);
  state->ends = allocate(count, sizeof(LinkEnds));
  state->down_causes = allocate_zeroed(count, sizeof(uint32_t));
  state->up_lengths = graph->lengths ? copy_array(graph->lengths, count, size) : allocate(count, size);
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from) {
      state->ends[link] = (LinkEnds){from, topology->links.items[link].to};
      if (!graph->lengths)
        state->up_lengths[link] = graph->equal_length;
    }
  state->lengths = copy_array(state->up_lengths, count, size);
  RESERVE(state->worsened, count);
  if (!topology->cabling)
    return;
  state->member_causes = allocate_zeroed(topology->cabling->links.count, sizeof(uint32_t));
  state->up_members = allocate(count, sizeof(uint32_t));
  for (LinkIndex link = 0; link < count; link++)
    state->up_members[link] = (uint32_t)members_of(topology, &link).count;
}

LinkState *link_state_new(const RoutingGraph *graph, const Risks *risks) {
  size_t count = graph->topology->switches.count;
  LinkState *state = allocate(1, sizeof *state);
  *state = (LinkState){.graph = graph,
                       .risks = risks,
                       .last_search = allocate_zeroed(count, sizeof(uint64_t)),
                       .orphans = allocate(count + 1, sizeof(SwitchIndex)),
                       .queue = allocate(count, sizeof(SwitchIndex)),
                       .queue_place = allocate_zeroed(count, sizeof(uint32_t)),
                       .sum = allocate(graph->width, sizeof(Limb))};
  RESERVE(state->moved, count);
  RESERVE(state->changes, 1);
  if (risks)
    index_links(state);
  return state;
}

void link_state_free(LinkState *state) {
  if (!state)
    return;
  interior_free(state->interior);
  areas_free(state->areas);
  void *blocks[] = {state->events.items,  state->ends,        state->down_causes,
                    state->lengths,       state->up_lengths,  state->worsened.items,
                    state->changes.items, state->saved.items, state->moved.items,
                    state->last_search,   state->orphans,     state->queue,
                    state->queue_place,   state->sum,         state->member_causes,
                    state->up_members};
  for (size_t i = 0; i < LENGTH(blocks); i++)
    free(blocks[i]);
  free(state);
}

ALWAYS_INLINE void begin_event(LinkState *state, RiskIndex risk) {
  PUSH(state->events,
       {risk, ++state->last_serial, state->worsened.count, state->changes.count, state->saved.count});
}

ALWAYS_INLINE void add_cause(LinkState *state, LinkIndex link, size_t width) {
  if (!state->down_causes[link]++) {
    state->worsened.items[state->worsened.count++] = link;
    limbs_copy(state->lengths + link * width, state->graph->infinity, width);
  }
}

ALWAYS_INLINE void remove_cause(LinkState *state, LinkIndex link, size_t width) {
  if (!--state->down_causes[link])
    limbs_copy(state->lengths + link * width, state->up_lengths + link * width, width);
}

// With bundles or LANs, a link's only cause is that it has too few members up.
static void fail_members(LinkState *state, const Risks *risks, RiskIndex risk) {
  const Topology *topology = state->graph->topology;
  FOR_EACH (member, index_list(&risks->members, risk))
    if (!state->member_causes[*member]++)
      FOR_EACH (link, links_of_member(topology, member))
        if (state->up_members[*link]-- == min_links_of(topology, *link))
          add_cause(state, *link, state->graph->width);
}

static void restore_members(LinkState *state, RiskIndex risk) {
  const Topology *topology = state->graph->topology;
  FOR_EACH (member, index_list(&state->risks->members, risk))
    if (!--state->member_causes[*member])
      FOR_EACH (link, links_of_member(topology, member))
        if (++state->up_members[*link] == min_links_of(topology, *link))
          remove_cause(state, *link, state->graph->width);
}

ALWAYS_INLINE void fail(LinkState *state, const Risks *risks, RiskIndex risk, size_t width) {
  IndexList links = index_list(&risks->links, risk);
  if (__builtin_expect(state->member_causes != NULL, false))
    fail_members(state, risks, risk);
  else
    FOR_EACH (link, links)
      add_cause(state, *link, width);
}

void link_state_hold_down(LinkState *state, const Risks *outages) {
  for (RiskIndex risk = 0; risk < outages->count; risk++)
    fail(state, outages, risk, state->graph->width);
  size_t width = state->graph->width;
  FOR_EACH (link, state->worsened)
    limbs_copy(state->up_lengths + *link * width, state->graph->infinity, width);
  state->has_outages = state->worsened.count;
  state->worsened.count = 0;
}

void link_state_fail(LinkState *state, RiskIndex risk) {
  begin_event(state, risk);
  if (state->graph->width == 1)
    fail(state, state->risks, risk, 1);
  else
    fail(state, state->risks, risk, state->graph->width);
}

void link_state_fail_links(LinkState *state, IndexList links) {
  begin_event(state, NO_HANDLE);
  FOR_EACH (link, links)
    add_cause(state, *link, state->graph->width);
}

ALWAYS_INLINE void restore(LinkState *state, bool is_narrow, size_t width) {
  LinkEvent event = POP(state->events);
  for (size_t i = state->changes.count; i-- > event.first_change;) {
    RouteChange change = state->changes.items[i];
    Routes routes = routes_for_loop(change.routes, is_narrow, width);
    const Limb *saved = state->saved.items + change.saved;
    limbs_copy(hop_words(&routes, change.at), saved, hop_word_count(&routes, change.at));
    limbs_copy(distance_of(&routes, change.at), saved + hop_word_count(&routes, change.at), width);
  }
  if (__builtin_expect(event.risk == NO_HANDLE, false))
    for (size_t i = event.first_worsened; i < state->worsened.count; i++)
      remove_cause(state, state->worsened.items[i], width);
  else if (__builtin_expect(state->member_causes != NULL, false))
    restore_members(state, event.risk);
  else {
    IndexList links = index_list(&state->risks->links, event.risk);
    FOR_EACH (link, links)
      remove_cause(state, *link, width);
  }
  state->worsened.count = event.first_worsened;
  state->changes.count = event.first_change;
  state->saved.count = event.first_saved;
}

void link_state_restore(LinkState *state) {
  if (state->graph->has_narrow_switches && state->graph->width == 1)
    restore(state, true, 1);
  else
    restore(state, false, state->graph->width);
}
