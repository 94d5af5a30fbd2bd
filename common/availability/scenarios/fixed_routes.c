#include "common/availability/scenarios/fixed_routes.h"

#include <string.h>

enum { IS_FLAGGED = 1, HAS_PASSED = 2, ARRIVALS_PER_LINK = 4 };

static bool may_loop(FixedRoutes *routes) {
  const Topology *topology = routes->rules->topology;
  const Scheme *scheme = routes->rules->question->scheme;
  if (scheme->uses_detour || scheme->uses_came_from)
    return true;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    if (is_destination(&routes->intact, at))
      continue;
    find_tiers(scheme, (Junction){&routes->intact, at, NO_SWITCH, false}, &routes->tiers);
    FOR_EACH (choice, routes->tiers.choices)
      if (!is_nearer(&routes->intact, topology->links.items[choice->link].to, at))
        return true;
  }
  return false;
}

FixedRoutes fixed_routes_to(SearchRules *rules, const RoutingGraph *graph, SwitchSet target,
                            uint32_t prefix) {
  size_t count = ARRIVALS_PER_LINK * rules->topology->links.count;
  PacketState *arrivals = allocate(count, sizeof *arrivals);
  memset(arrivals, 0xff, count * sizeof *arrivals);
  FixedRoutes routes = {.rules = rules, .arrivals = arrivals};
  find_scheme_routes(&routes.intact, graph, rules->question->scheme, target, prefix);
  routes.may_loop = may_loop(&routes);
  return routes;
}

void fixed_routes_release(FixedRoutes *routes) {
  routes_release(&routes->intact);
  interner_release(&routes->states);
  free(routes->arrivals);
  RELEASE(routes->tiers.choices);
  RELEASE(routes->moves);
}

// `by` is the link that the packet came in on, or NULL at an ingress.
static PacketState state_at(FixedRoutes *routes, Junction junction, const Link *by, bool has_passed) {
  SearchRules *rules = routes->rules;
  has_passed |= rules->is_via[junction.here];
  if (is_destination(&routes->intact, junction.here))
    return has_passed ? PACKET_COUNTS : PACKET_LOST;
  find_tiers(rules->question->scheme, junction, &routes->tiers);
  bool stays_flagged = junction.is_flagged && !routes->tiers.clears_detour;
  routes->moves.count = 0;
  FOR_EACH (choice, routes->tiers.choices) {
    if (by && !is_open_to(rules->topology, choice, by->to_port))
      continue;
    uint32_t flags = (stays_flagged || choice->sets_detour ? IS_FLAGGED : 0) | (has_passed ? HAS_PASSED : 0);
    PUSH(routes->moves,
         {choice->link, choice->tier, choice->weight, choice->link * ARRIVALS_PER_LINK + flags});
  }
  if (!routes->moves.count)
    return PACKET_LOST;
  return intern(&routes->states, routes->moves.items, routes->moves.count * sizeof(FixedChoice));
}

PacketState state_at_ingress(FixedRoutes *routes, SwitchIndex source) {
  return state_at(routes, (Junction){&routes->intact, source, NO_SWITCH, false}, NULL, false);
}

PacketState find_arrival(FixedRoutes *routes, uint32_t arrival) {
  LinkIndex link = arrival / ARRIVALS_PER_LINK;
  const Link *by = &routes->rules->topology->links.items[link];
  Junction junction = {&routes->intact, by->to, topology_link_source(routes->rules->topology, link),
                       arrival & IS_FLAGGED};
  return routes->arrivals[arrival] = state_at(routes, junction, by, arrival & HAS_PASSED);
}

void list_live_moves(const FixedRoutes *routes, PacketState state, LiveMoves *live) {
  const FixedChoice *move = interned_bytes(&routes->states, state);
  const FixedChoice *end = move + interned_size(&routes->states, state) / sizeof *move;
  for (size_t first = live->count; move < end; move++) {
    if (live->count > first && move->tier != LAST(*live)->tier)
      return;
    if (!is_known_down(routes->rules, move->link))
      PUSH(*live, move);
  }
}
