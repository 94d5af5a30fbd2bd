#include "common/load/sampling/scenario_router.h"

#include "common/base/tuning.h"
#include "common/load/sampling/one_by_one.h"
#include "common/load/stranded.h"

#include <math.h>

static bool is_in_range(long double number) { return number > 1e-100L && number < 1e100L; }

bool check_range_of_samples(const VolumeShares *shares, Error *error) {
  const Handles *capacities = &shares->question->capacities;
  bool fits = is_in_range(shares->total) && is_in_range(shares->least);
  for (LinkIndex member = 0; fits && member < capacities->count; member++)
    fits =
        capacities->items[member] == NO_RATIONAL || is_in_range(compared_capacity(shares->question, member));
  return fits ||
         bad_input(error, "--samples needs volumes and capacities between 1e-100 and 1e100, and no volume "
                          "below 1e-100 of the total");
}

ScenarioRouter *scenario_router_new(const LoadQuestion *question, const LaneKernel *kernel) {
  const Topology *topology = question->topology;
  size_t member_count = cabling_of(topology)->links.count;
  ScenarioRouter *router = allocate(1, sizeof *router);
  *router = (ScenarioRouter){
      .shares = shares_of(question),
      .graph = routing_graph_new(topology),
      .fullness_of_all = allocate(member_count, sizeof(double)),
      .loads = allocate(count_periods(question) * (topology->links.count + 1), sizeof(double)),
      .exit_loads = allocate(count_periods(question) * count_exits(topology), sizeof(double))};
  router->limit = question->capacities.count
                      ? (double)fraction_to_float(rational_value(topology->rationals, question->limit))
                      : INFINITY;
  router->state = link_state_for(question, router->graph);
  router->has_decoys = !follows_scheme_alone(question, ALL_NEXT_HOPS);
  router->lanes = kernel && follows_scheme_alone(question, ONLY_DELIVERED_PACKETS)
                      ? lane_router_new(&router->shares, router->graph, router->state, kernel)
                      : NULL;
  for (LinkIndex member = 0; member < member_count; member++)
    router->fullness_of_all[member] = (double)(router->shares.total / compared_capacity(question, member));
  return router;
}

void scenario_router_free(ScenarioRouter *router) {
  if (!router)
    return;
  lane_router_free(router->lanes);
  link_state_free(router->state);
  routing_graph_free(router->graph);
  shares_release(&router->shares);
  free(router->fullness_of_all);
  free(router->loads);
  free(router->exit_loads);
  RELEASE(router->stranding);
  memo_release(&router->remembered);
  RELEASE(router->outcomes);
  free(router);
}

// A member of a bundle carries its share of the bundle's load, and an attachment all that crosses it.
static double fullness_of_member(const ScenarioRouter *router, const double *loads, const double *exit_loads,
                                 LinkIndex member) {
  const Topology *topology = router->graph->topology;
  if (exit_of_link(topology->cabling, member) != NO_EXIT)
    return exit_loads[exit_of_link(topology->cabling, member)] * router->fullness_of_all[member];
  if (is_member_down(router->state, member))
    return 0;
  IndexList links = links_of_member(topology, &member);
  double load = 0;
  FOR_EACH (link, links)
    load += loads[*link];
  return load * router->fullness_of_all[member] /
         (is_attachment(topology->cabling, member) ? 1 : count_up_members(router->state, *links.items));
}

// `greatest` becomes its fullness, before it is shortened.
static SampleOutcome read_loads(const ScenarioRouter *router, double *greatest) {
  const Topology *topology = router->graph->topology;
  size_t member_count = cabling_of(topology)->links.count;
  double most = 0, lost = 0;
  LinkIndex fullest = NO_LINK;
  const double *loads = router->loads, *exit_loads = router->exit_loads;
  for (size_t left = count_periods(router->shares.question); left;
       left--, loads += topology->links.count + 1, exit_loads += count_exits(topology)) {
    for (LinkIndex member = 0; member < member_count; member++) {
      double fullness = topology->cabling ? fullness_of_member(router, loads, exit_loads, member)
                                          : loads[member] * router->fullness_of_all[member];
      if (__builtin_expect(fullness > most, false))
        most = fullness, fullest = member;
    }
    lost = loads[topology->links.count] > lost ? loads[topology->links.count] : lost;
  }
  *greatest = most;
  return (SampleOutcome){shorten_double(most), fullest, shorten_double(lost),
                         most > router->limit * (1 + DOUBLE_ROUNDING)};
}

static SampleOutcome route(ScenarioRouter *router, DownParts down, LaneRouter *lanes, double *fullness) {
  const LoadQuestion *question = router->shares.question;
  memset(router->loads, 0, count_periods(question) * (question->topology->links.count + 1) * sizeof(double));
  memset(router->exit_loads, 0, count_periods(question) * count_exits(question->topology) * sizeof(double));
  if (lanes)
    route_in_lanes(lanes, down, router->loads);
  else
    route_one_by_one(&router->shares, down, router->loads, router->exit_loads);
  return read_loads(router, fullness);
}

static SampleOutcome route_scenario(ScenarioRouter *router, IndexList scenario) {
  const LoadQuestion *question = router->shares.question;
  FOR_EACH (risk, scenario)
    link_state_fail(router->state, *risk);
  if (question->is_transit_only)
    list_down_switches(question, scenario, &router->stranding);
  DownParts down = {router->state, view_list(router->stranding)};
  double fullness;
  SampleOutcome outcome = route(router, down, router->lanes, &fullness);
  // Floats cannot tell a link that is just at the limit from one that is just above it.
  bool is_close = fabs(fullness - router->limit) < SAMPLE_ROUNDING * fullness;
  if (router->lanes && (is_close || (router->has_decoys && outcome.lost)))
    outcome = route(router, down, NULL, &fullness);
  while (event_count(router->state))
    link_state_restore(router->state);
  return outcome;
}

SampleOutcome outcome_of(ScenarioRouter *router, IndexList scenario) {
  uint32_t risks[] = {0, 0, 0}; // each is one more than its number
  if (scenario.count > LENGTH(risks))
    return route_scenario(router, scenario);
  for (size_t i = 0; i < scenario.count; i++)
    risks[i] = scenario.items[i] + 1;
  MemoKey key = {risks[0], risks[1], risks[2]};
  uint32_t known = memo_find(&router->remembered, key);
  if (known != NO_HANDLE)
    return router->outcomes.items[known];
  SampleOutcome outcome = route_scenario(router, scenario);
  if (router->outcomes.count < REMEMBERED_SCENARIOS) {
    memo_store(&router->remembered, key, (uint32_t)router->outcomes.count);
    PUSH(router->outcomes, outcome);
  }
  return outcome;
}
