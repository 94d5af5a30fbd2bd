// A new kind of routing is one file. This one defines a protocol that breaks what shortest paths promise, and
// holds the engines against every scenario in turn.
#include "common/availability/engine_choice.h"
#include "common/load/load.h"
#include "common/routing/protocol.h"
#include "tests/support/networks.h"

#include <math.h>

// A switch uses all of its live links to switches that have a route already, whatever they cost. The last
// switch is a standby, which carries others' traffic only while link 0 is down. So a path may be left and not
// used, and a failure can bring a route back.
static void find_standby_routes(Routes *routes) {
  const Topology *topology = routes->topology;
  SwitchIndex count = (SwitchIndex)topology->switches.count;
  for (SwitchIndex turn = 0; turn < count * count; turn++) {
    SwitchIndex at = turn % count;
    if (has_route(routes, at))
      continue;
    FOR_EACH_LINK (link, topology, at) {
      SwitchIndex next = topology->links.items[link].to;
      bool carries = next + 1 < count || is_destination(routes, next) || is_link_down(routes->state, 0);
      if (carries && has_route(routes, next) && !is_link_down(routes->state, link))
        add_best_link(routes, at, link);
    }
    if (has_links(next_hops(routes, at)))
      settle_switch(routes, at);
  }
}

static const Protocol STANDBY = {.find = find_standby_routes};
static const Scheme STANDBY_SCHEME = {"standby", add_next_hops, .protocol = &STANDBY};

enum { SWITCHES = 5, CABLES = 7, LINKS = 2 * CABLES, TARGET = 2, SCENARIOS = 1 << CABLES };

static Topology *network(void) {
  return read_dot(
      "graph { edge [km=1]; a; b; c; d; z; a -- b; b -- c; b -- d; c -- d; a -- z; z -- c; z -- d }");
}

// The loads of one unit from each switch, and last what is lost.
static void route_anew(LinkState *state, unsigned failed, double loads[LINKS + 1]) {
  for (RiskIndex risk = 0; risk < CABLES; risk++)
    if (failed >> risk & 1)
      link_state_fail(state, risk);
  Routes routes = routes_to(state, &STANDBY, only_switch(&(SwitchIndex){TARGET}));
  double amounts[SWITCHES] = {1, 1, 1, 1, 1};
  IndexList order = latest_update(&routes).moved;
  for (size_t i = order.count; i--;) {
    LinkSet hops = next_hops(&routes, order.items[i]);
    double amount = amounts[order.items[i]], share = amount / link_count(hops);
    loads[LINKS] += has_links(hops) ? 0 : amount;
    for (LinkIndex link; take_link(&hops, &link);) {
      loads[link] += share;
      amounts[routes.topology->links.items[link].to] += share;
    }
  }
  routes_release(&routes);
  while (event_count(state))
    link_state_restore(state);
}

typedef struct {
  Topology *topology;
  Risks risks;
  double loads[SCENARIOS][LINKS + 1];
} Truth;

static int find_truth(void **state) {
  Truth *truth = *state = allocate_zeroed(1, sizeof *truth);
  Topology *topology = truth->topology = network();
  truth->risks =
      risks_of(topology, &(RiskParameters){.cable_fail = rational_fraction(open_table(topology), 1, 2)});
  RoutingGraph *graph = routing_graph_new(topology);
  LinkState *links = link_state_new(graph, &truth->risks);
  for (unsigned failed = 0; failed < SCENARIOS; failed++)
    route_anew(links, failed, truth->loads[failed]);
  link_state_free(links);
  routing_graph_free(graph);
  return 0;
}

static int forget_truth(void **state) {
  Truth *truth = *state;
  risks_release(&truth->risks);
  topology_free(truth->topology);
  free(truth);
  return 0;
}

static void assert_near(long double a, long double b) { assert_true(fabsl(a - b) < 1e-12L); }

TEST(load_follows_it) {
  const Truth *truth = *state;
  LoadQuestion question = {
      .topology = truth->topology, .scheme = &STANDBY_SCHEME, .risks = truth->risks, .max_failures = CABLES};
  for (SwitchIndex at = 0; at < SWITCHES; at++)
    if (at != TARGET)
      PUSH(question.demands, {at, TARGET, RATIONAL_ONE});
  LoadAnswer answer;
  assert_true(answer_load(&question, &IN_PROCESS, &answer, &(Error){0}));
  uint64_t losing_count = 0, healed_count = 0;
  for (unsigned failed = 0; failed < SCENARIOS; failed++) {
    losing_count += truth->loads[failed][LINKS] > 0;
    healed_count += truth->loads[failed | 1][LINKS] < truth->loads[failed][LINKS];
  }
  assert_true(healed_count > 0);
  assert_int_equal(answer.losing_count, losing_count);
  for (const LinkLoad *link = answer.links; link < answer.links + LINKS; link++) {
    double worst = 0;
    for (unsigned failed = 0; failed < SCENARIOS; failed++)
      worst = fmax(worst, truth->loads[failed][link->link]);
    assert_near(fraction_to_float(rational_value(answer.rationals, link->worst.load)), worst);
  }
  load_answer_release(&answer);
  RELEASE(question.demands);
}

TEST(availability_follows_it) {
  const Truth *truth = *state;
  AvailabilityQuestion question = {truth->topology,       &truth->risks,         &STANDBY_SCHEME,
                                   ROUTES_RECOMPUTED,     .within = NO_RATIONAL, .allowed = NO_RATIONAL,
                                   .saving_count = CABLES};
  for (SwitchIndex at = 0; at < SWITCHES; at++)
    PUSH(question.sources, {at, RATIONAL_ONE});
  PUSH(question.targets, {.source_count = SWITCHES});
  PUSH(LAST(question.targets).switches, TARGET);
  Availability answer = {0};
  assert_true(answer_question(&question, &IN_PROCESS, (Observer){0}, &answer, &(Error){0}));
  double mean = 0, savings[CABLES] = {0};
  for (unsigned failed = 0; failed < SCENARIOS; failed++) {
    double loss = truth->loads[failed][LINKS] / (SWITCHES - 1) / SCENARIOS;
    mean += loss;
    for (RiskIndex risk = 0; risk < CABLES; risk++)
      savings[risk] += failed >> risk & 1 ? loss : -loss;
  }
  assert_near(answer.mean.lower, mean);
  assert_near(answer.mean.upper, mean);
  assert_true(answer.savings.count > 0);
  FOR_EACH (item, answer.savings)
    assert_near(item->saving.lower, savings[item->risk]);
  availability_release(&answer);
  availability_question_release(&question);
}

TEST(the_tiers_of_the_intact_network_follow_it) {
  const Truth *truth = *state;
  RoutingGraph *graph = routing_graph_new(truth->topology);
  Routes routes = {0};
  find_scheme_routes(&routes, graph, &STANDBY_SCHEME, only_switch(&(SwitchIndex){TARGET}), NO_PREFIX);
  Tiers tiers = {0};
  find_tiers(&STANDBY_SCHEME, (Junction){&routes, 0, NO_SWITCH, false}, &tiers);
  assert_int_equal(tiers.choices.count, 1); // ECMP would also go through the standby
  assert_int_equal(tiers.choices.items->link, 0);
  RELEASE(tiers.choices);
  routes_release(&routes);
  routing_graph_free(graph);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(load_follows_it),
                                     cmocka_unit_test(availability_follows_it),
                                     cmocka_unit_test(the_tiers_of_the_intact_network_follow_it)};
  return cmocka_run_group_tests(tests, find_truth, forget_truth);
}
