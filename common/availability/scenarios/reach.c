#include "common/availability/scenarios/reach.h"

static uint32_t place_for(Reach *reach, PacketState state) {
  while (reach->place_of.count <= state)
    PUSH(reach->place_of, 0);
  uint32_t *place = &reach->place_of.items[state];
  if (*place >= reach->places.count || reach->places.items[*place].state != state) {
    *place = (uint32_t)reach->places.count;
    PUSH(reach->places, {.state = state, .last_hop_in = NO_HANDLE});
  }
  return *place;
}

void reach_from(Reach *reach, FixedRoutes *routes, PacketState start) {
  reach->places.count = reach->hops.count = reach->moves.count = 0;
  place_for(reach, start);
  for (uint32_t from = 0; from < reach->places.count; from++) {
    uint32_t first = (uint32_t)reach->hops.count;
    list_live_moves(routes, reach->places.items[from].state, &reach->moves);
    reach->places.items[from].first_hop = first;
    reach->places.items[from].hop_count = (uint32_t)reach->moves.count - first;
    for (uint32_t index = first; index < reach->moves.count; index++) {
      ReachEdge hop = {from, state_after(routes, reach->moves.items[index]), NO_HANDLE};
      if (!is_end(hop.to)) {
        hop.to = place_for(reach, hop.to);
        hop.earlier_hop_in = reach->places.items[hop.to].last_hop_in;
        reach->places.items[hop.to].last_hop_in = index;
      }
      PUSH(reach->hops, hop);
    }
  }
  routes->rules->effort += reach->hops.count;
}

void reach_release(Reach *reach) {
  RELEASE(reach->places);
  RELEASE(reach->hops);
  RELEASE(reach->moves);
  RELEASE(reach->place_of);
  RELEASE(reach->pending);
}

void mark_ways_to(Reach *reach, uint32_t place) {
  PUSH(reach->pending, place);
  while (reach->pending.count) {
    ReachNode *next = &reach->places.items[POP(reach->pending)];
    if (next->is_marked)
      continue;
    next->is_marked = true;
    for (uint32_t hop = next->last_hop_in; hop != NO_HANDLE; hop = reach->hops.items[hop].earlier_hop_in)
      PUSH(reach->pending, reach->hops.items[hop].from);
  }
}

static void take_way_out(Reach *reach, uint32_t hop, Handles *hops) {
  ReachNode *place = &reach->places.items[reach->hops.items[hop].from];
  if (!place->is_marked)
    PUSH(*hops, hop);
  place->is_marked = true;
}

// Breadth first, from the end backwards.
static void list_ways_out(Reach *reach, Handles *hops) {
  hops->count = 0;
  for (uint32_t hop = 0; hop < reach->hops.count; hop++)
    if (reach->hops.items[hop].to == PACKET_COUNTS)
      take_way_out(reach, hop, hops);
  for (size_t next = 0; next < hops->count; next++) {
    const ReachNode *place = &reach->places.items[reach->hops.items[hops->items[next]].from];
    for (uint32_t hop = place->last_hop_in; hop != NO_HANDLE; hop = reach->hops.items[hop].earlier_hop_in)
      take_way_out(reach, hop, hops);
  }
}

// Bellman-Ford for the longest trips. If they still grow after a pass for each place, a loop adds length.
static bool can_be_too_long(const Reach *reach, const SearchRules *rules) {
  Length *longest = allocate_zeroed(reach->places.count, sizeof *longest);
  bool has_grown = true, is_too_long = false;
  for (size_t pass = 0; has_grown && !is_too_long && pass <= reach->places.count; pass++) {
    has_grown = false;
    for (size_t index = 0; !is_too_long && index < reach->hops.count; index++) {
      ReachEdge hop = reach->hops.items[index];
      Length length = longest[hop.from] + rules->lengths[reach->moves.items[index]->link];
      is_too_long = length > rules->limit;
      if (!is_end(hop.to) && length > longest[hop.to]) {
        longest[hop.to] = length;
        has_grown = true;
      }
    }
  }
  free(longest);
  return has_grown || is_too_long;
}

bool reach_can_lose(Reach *reach, const SearchRules *rules, Handles *ways_out) {
  FOR_EACH (hop, reach->hops)
    if (hop->to == PACKET_LOST)
      return true;
  list_ways_out(reach, ways_out);
  if (ways_out->count < reach->places.count)
    return true;
  return rules->question->within != NO_RATIONAL && can_be_too_long(reach, rules);
}
