#include "common/load/risk_order.h"

// Adds to each next hop roughly the number of switches whose next hops change if it fails.
static void add_link_costs(const Flows *flows, const Destination *destination, uint32_t *dependents,
                           uint64_t *costs) {
  memset(dependents, 0, flows->switch_count * sizeof *dependents);
  for (size_t turn = flows->switch_count; turn--;) {
    SwitchIndex at = destination->order.switches[turn];
    LinkSet hops = next_hops(&destination->routes, at);
    bool has_choice = link_count(hops) > 1;
    for (LinkIndex link; take_link(&hops, &link);) {
      uint32_t changed = has_choice ? 1 : 1 + dependents[at];
      costs[link] += changed;
      dependents[link_ends(flows->state)[link].to] += changed;
    }
  }
}

static int costliest_first(const void *first, const void *second, void *context) {
  const uint64_t *costs = context;
  RiskIndex a = *(const RiskIndex *)first;
  RiskIndex b = *(const RiskIndex *)second;
  return costs[a] == costs[b] ? ORDER(a, b) : ORDER(costs[b], costs[a]);
}

RiskIndex *risks_by_cost(const Flows *intact) {
  const Risks *risks = &intact->question->risks;
  uint64_t *link_costs = allocate_zeroed(intact->load_count, sizeof *link_costs);
  uint32_t *dependents = allocate(intact->switch_count, sizeof *dependents);
  FOR_EACH (destination, intact->destinations)
    add_link_costs(intact, destination, dependents, link_costs);
  uint64_t *costs = allocate_zeroed(risks->count, sizeof *costs);
  RiskIndex *order = allocate(risks->count, sizeof *order);
  for (RiskIndex risk = 0; risk < risks->count; risk++) {
    IndexList links = index_list(&risks->links, risk);
    FOR_EACH (link, links)
      costs[risk] += link_costs[*link];
    order[risk] = risk;
  }
  qsort_r(order, risks->count, sizeof *order, costliest_first, costs);
  free(costs);
  free(dependents);
  free(link_costs);
  return order;
}
