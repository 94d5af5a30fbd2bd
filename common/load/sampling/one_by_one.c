#include "common/load/sampling/one_by_one.h"

#include "common/load/stranded.h"
#include "common/routing/igp_routes.h"

// `amounts` is by switch, and is left as zeros. `moved` has the switches by their distance.
static void pass_on(const Routes *routes, IndexList moved, double *amounts, double *loads) {
  const Topology *topology = routes->topology;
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
  FOR_EACH (at, routes->destination)
    amounts[*at] = 0;
}

void route_one_by_one(const VolumeShares *shares, DownParts down, SampleLoads loads) {
  const LoadQuestion *question = shares->question;
  const Topology *topology = question->topology;
  const Demand *demands = question->demands.items;
  double *amounts = allocate_zeroed(topology->switches.count, sizeof *amounts);
  for (size_t first = 0, end; first < question->demands.count; first = end) {
    end = end_of_target(&question->demands, first);
    if (is_target_down(topology, demands[first].target, down.stranding))
      continue;
    Routes routes = routes_to_target(down.state, question->scheme->protocol, &demands[first].target);
    for (size_t period = 0; period < count_periods(question); period++) {
      for (size_t i = first; i < end; i++)
        amounts[demands[i].source] = share_in_period(shares, i, period);
      FOR_EACH (at, down.stranding)
        amounts[*at] = 0;
      pass_on(&routes, latest_update(&routes).moved, amounts, loads + period * (topology->links.count + 1));
    }
    routes_release(&routes);
  }
  free(amounts);
}
