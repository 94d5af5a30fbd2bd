#include "common/load/sampling/one_by_one.h"

#include "common/load/stranded.h"
#include "common/routing/bgp/bgp_routes.h"
#include "common/routing/igp_routes.h"

// `amounts` is by switch. Along routes that have just been found, it leaves them at the switches that
// deliver.
static void pass_on(const Routes *routes, double *amounts, double *loads) {
  const Topology *topology = routes->topology;
  IndexList moved = latest_update(routes).moved;
  for (size_t i = moved.count; i--;) {
    SwitchIndex at = moved.items[i];
    LinkSet hops = next_hops(routes, at);
    double share = has_links(hops) ? amounts[at] / link_count(hops) : 0;
    loads[topology->links.count] += has_links(hops) ? 0 : amounts[at];
    amounts[at] = 0;
    for (LinkIndex link; take_link(&hops, &link);) {
      loads[link] += share;
      amounts[topology->links.items[link].to] += share;
    }
  }
}

// Leaves `amounts` as zeros.
static void deliver(const Routes *routes, double *amounts, double *exit_loads) {
  FOR_EACH (at, routes->destination)
    amounts[*at] = 0;
  for (SwitchIndex at = 0; are_external(routes) && at < routes->topology->switches.count; at++)
    if (is_destination(routes, at)) {
      exit_loads[chosen_route(routes, at)->exit] += amounts[at];
      amounts[at] = 0;
    }
}

// By exit's router, then by period and by ingress; NULL where none leads.
typedef double **TunnelAmounts;

// Leaves `amounts` as zeros.
static void enter_tunnels(const Routes *routes, size_t period, size_t period_count, double *amounts,
                          TunnelAmounts tunnels, double *lost, double *exit_loads) {
  size_t count = routes->topology->switches.count;
  for (SwitchIndex at = 0; at < count; at++) {
    double amount = amounts[at];
    amounts[at] = 0;
    const ExitRoute *route = chosen_route(routes, at);
    *(route ? &exit_loads[route->exit] : lost) += amount;
    if (!route)
      continue;
    if (!tunnels[route->at])
      tunnels[route->at] = allocate_zeroed(period_count * count, sizeof(double));
    tunnels[route->at][period * count + at] += amount;
  }
}

// Frees them.
static void send_through_tunnels(const LoadQuestion *question, size_t period_count, LinkState *state,
                                 TunnelAmounts tunnels, SampleLoads loads) {
  const Topology *topology = question->topology;
  for (SwitchIndex end = 0; end < topology->switches.count; free(tunnels[end++])) {
    if (!tunnels[end])
      continue;
    Routes routes = routes_to_target(state, question->scheme->protocol, &end);
    for (size_t period = 0; period < period_count; period++)
      pass_on(&routes, tunnels[end] + period * topology->switches.count,
              loads + period * (topology->links.count + 1));
    routes_release(&routes);
  }
  free(tunnels);
}

void route_one_by_one(const VolumeShares *shares, DownParts down, SampleLoads loads, ExitLoads exit_loads) {
  const LoadQuestion *question = shares->question;
  const Topology *topology = question->topology;
  const Demand *demands = question->demands.items;
  size_t period_count = count_periods(question);
  double *amounts = allocate_zeroed(topology->switches.count, sizeof *amounts);
  TunnelAmounts tunnels = topology->bgp && topology->bgp->uses_tunnels
                              ? allocate_zeroed(topology->switches.count, sizeof *tunnels)
                              : NULL;
  for (size_t first = 0, end; first < question->demands.count; first = end) {
    end = end_of_target(&question->demands, first);
    if (is_target_down(topology, demands[first].target, down.stranding))
      continue;
    Routes routes = routes_to_target(down.state, question->scheme->protocol, &demands[first].target);
    for (size_t period = 0; period < period_count; period++) {
      for (size_t i = first; i < end; i++)
        amounts[demands[i].source] = share_in_period(shares, i, period);
      FOR_EACH (at, down.stranding)
        amounts[*at] = 0;
      double *own = loads + period * (topology->links.count + 1),
             *exits = exit_loads + period * count_exits(topology);
      if (tunnels && are_external(&routes)) {
        enter_tunnels(&routes, period, period_count, amounts, tunnels, own + topology->links.count, exits);
      } else {
        pass_on(&routes, amounts, own);
        deliver(&routes, amounts, exits);
      }
    }
    routes_release(&routes);
  }
  if (tunnels)
    send_through_tunnels(question, period_count, down.state, tunnels, loads);
  free(amounts);
}
