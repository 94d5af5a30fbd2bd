#include "common/availability/scenarios/exit_shares.h"

#include "common/availability/scenarios/looping_trips.h"
#include "common/routing/bgp/bgp_routes.h"

static void list_looping_shares(Rerouting *rerouting, SwitchIndex source) {
  for (const SolvedExit *end = solve_looping_trip(rerouting, source); end->exit != NO_HANDLE; end++)
    if (end->exit)
      PUSH(rerouting->shares, {chosen_route(&rerouting->routes, end->exit - 1)->exit, end->probability});
}

void list_exit_shares(Rerouting *rerouting, SwitchIndex source) {
  const Routes *routes = &rerouting->routes;
  if (routes->has_cycle) {
    list_looping_shares(rerouting, source);
    return;
  }
  Amount *arriving = RESERVE(rerouting->arriving, routes->topology->switches.count);
  IndexList routers = traced_routers(routes);
  FOR_EACH (at, routers)
    arriving[*at] = *at == source ? AMOUNT_ONE : (Amount){0};
  for (size_t i = routers.count; i--;) {
    SwitchIndex at = routers.items[i];
    if (is_destination(routes, at))
      PUSH(rerouting->shares, {chosen_route(routes, at)->exit, arriving[at]});
    LinkSet hops = next_hops(routes, at);
    Amount share = has_links(hops) ? mean_of(rerouting->rules, arriving[at], link_count(hops)) : (Amount){0};
    for (LinkIndex link; take_link(&hops, &link);) {
      Amount *next = &arriving[routes->topology->links.items[link].to];
      *next = amount_add(&rerouting->rules->arithmetic, *next, share);
    }
  }
}
