// Updated routes equal those found anew, an update lists what it has changed, and it can be undone.
#include "common/routing/protocol.h"
#include "tests/support/networks.h"

enum { STEPS = 20 };

typedef struct {
  Rationals *table;
  Routes routes;
} Trial;

static Rational cost_via(const Trial *trial, const Rational *distances, LinkIndex link) {
  Rational onward = distances[trial->routes.topology->links.items[link].to];
  return onward == NO_RATIONAL || is_link_down(trial->routes.state, link)
             ? NO_RATIONAL
             : rational_add(trial->table, onward, trial->routes.topology->links.items[link].cost);
}

// Against Bellman and Ford's method, in rationals.
static void assert_shortest(const Trial *trial) {
  const Routes *routes = &trial->routes;
  const Topology *topology = routes->topology;
  size_t count = topology->switches.count;
  Rational *distances = allocate(count, sizeof *distances);
  for (SwitchIndex at = 0; at < count; at++)
    distances[at] = list_has(routes->destination, at) ? RATIONAL_ZERO : NO_RATIONAL;
  for (size_t turn = 0; turn < count * count; turn++)
    FOR_EACH_LINK (link, topology, turn % count) {
      Rational cost = cost_via(trial, distances, link), *known = &distances[turn % count];
      if (cost != NO_RATIONAL && (*known == NO_RATIONAL || rational_compare(trial->table, cost, *known) < 0))
        *known = cost;
    }
  for (SwitchIndex at = 0; at < count; at++) {
    assert_int_equal(has_route(routes, at), distances[at] != NO_RATIONAL);
    LinkSet hops = next_hops(routes, at);
    LinkIndex hop = NO_LINK;
    FOR_EACH_LINK (link, topology, at) {
      bool is_best = has_route(routes, at) && cost_via(trial, distances, link) == distances[at];
      assert_int_equal(is_best_link(routes, at, link), is_best);
      if (is_best && (hop == NO_LINK || !routes->protocol->takes_one_link))
        assert_true(take_link(&hops, &hop) && hop == link);
    }
    assert_false(has_links(hops));
  }
  free(distances);
}

static void mark_links(LinkSet links, bool *is_marked) {
  for (LinkIndex link; take_link(&links, &link);)
    is_marked[link] ^= true;
}

// Marking the old next hops and the new ones, of all switches or of the listed ones, leaves the same marks.
static void update_and_check_changes(Routes *routes) {
  const Topology *topology = routes->topology;
  bool *differs = allocate_zeroed(topology->links.count, sizeof *differs);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    mark_links(next_hops(routes, at), differs);
  bool may_change = routes_may_change(routes);
  routes_update(routes);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    mark_links(next_hops(routes, at), differs);
  RouteUpdate update = latest_update(routes);
  assert_true(may_change || !update.changes.count);
  FOR_EACH (change, update.changes) {
    mark_links(earlier_next_hops(routes, change), differs);
    mark_links(next_hops(routes, change->at), differs);
  }
  assert_null(memchr(differs, true, topology->links.count));
  for (size_t i = 1; i < update.moved.count; i++)
    assert_false(is_nearer(routes, update.moved.items[i], update.moved.items[i - 1]));
  free(differs);
}

static void try_events(Trial *trial, LinkState *links, const Risks *risks, Random *random) {
  for (int step = 0; step < STEPS; step++) {
    assert_shortest(trial);
    if (event_count(links) && one_in(random, 3)) {
      link_state_restore(links);
      continue;
    }
    link_state_fail(links, (RiskIndex)risks->count - 1 -
                               random_below(random, risks->count < 50 ? (uint32_t)risks->count : 50));
    update_and_check_changes(&trial->routes);
  }
}

TEST(updates_follow_failures_and_are_undone) {
  Seeds seeds = seeds_to_try(300);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Random random = {seed};
    Topology *topology = random_network(&random);
    RoutingGraph *graph = routing_graph_new(topology);
    Risks risks = all_risks(topology);
    LinkState *links = link_state_new(graph, &risks);
    SwitchSet destinations = {(SwitchIndex[]){0, 1}, 1 + random_below(&random, 2)};
    Trial trial = {
        open_table(topology),
        .routes = routes_to(links, one_in(&random, 3) ? &ONE_SHORTEST_PATH : &SHORTEST_PATHS, destinations)};
    assert(risks.count);
    try_events(&trial, links, &risks, &random);
    routes_release(&trial.routes);
    link_state_free(links);
    risks_release(&risks);
    routing_graph_free(graph);
    topology_free(topology);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(updates_follow_failures_and_are_undone)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
