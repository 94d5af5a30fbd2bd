// Repaired paths equal those found anew, and restoring a failure gives back the earlier ones.
#include "common/network/risk_wire.h"
#include "common/routing/shortest_paths.h"
#include "master/input/network/network.h"
#include "tests/support/random.h"
#include "tests/unit.h"

static Topology *read_dot(const char *text) {
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), strlen(text) + 1};
  Error error = {0};
  Topology *topology = topology_from_content("net.dot", &content,
                                             &(NetworkOptions){.cost = "km", .extras = WITH_RISKS}, &error);
  assert_non_null(topology);
  return topology;
}

// Some have more links at a switch than a word has bits, and some have lengths of several limbs.
static Topology *random_network(Random *random) {
  static const char *const costs[] = {"1", "2", "0", "1/3", "1e40"};
  uint32_t size = 2 + random_below(random, 12);
  uint32_t cost_count = 1 + random_below(random, LENGTH(costs));
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memory_stream(&text, &length);
  fputs("digraph {\n", out);
  for (uint32_t at = 0; at < size; at++)
    fprintf(out, "s%u\n", at);
  for (uint32_t left = one_in(random, 10) ? 70 * size : 2 * size; left; left--) {
    uint32_t from = random_below(random, size);
    fprintf(out, "s%u -> s%u [km=\"%s\", dir=%s, srlg=\"%s\"]\n", from,
            (from + 1 + random_below(random, size - 1)) % size, costs[random_below(random, cost_count)],
            one_in(random, 5) ? "forward" : "both", one_in(random, 4) ? "duct" : "");
  }
  fputs("}\n", out);
  close_memory_stream(out);
  Topology *topology = read_dot(text);
  free(text);
  return topology;
}

static Risks all_risks(const Topology *topology) {
  Rational half = rational_fraction(topology->rationals, 1, 2);
  return risks_of(topology, &(RiskParameters){.cable_fail = half, .switch_fail = half, .group_fail = &half});
}

static Rational cost_via(const Topology *topology, const Rational *distances, LinkIndex link) {
  Rational onward = distances[topology->links.items[link].to];
  return onward == NO_RATIONAL ? onward
                               : rational_add(topology->rationals, onward, topology->links.items[link].cost);
}

// Against Bellman and Ford's method, in rationals.
static void assert_shortest(const ShortestPaths *paths, SwitchSet destinations) {
  const Outage *outage = paths->outage;
  const Topology *topology = outage->graph->topology;
  size_t count = topology->switches.count;
  Rational *distances = allocate(count, sizeof *distances);
  for (SwitchIndex at = 0; at < count; at++)
    distances[at] = has_switch(destinations, at) ? RATIONAL_ZERO : NO_RATIONAL;
  for (size_t round = 0; round < count; round++)
    for (LinkIndex link = 0; link < topology->links.count; link++) {
      Rational cost = is_link_down(outage, link) ? NO_RATIONAL : cost_via(topology, distances, link);
      Rational *known = &distances[outage->ends[link].from];
      if (cost != NO_RATIONAL &&
          (*known == NO_RATIONAL || rational_compare(topology->rationals, cost, *known) < 0))
        *known = cost;
    }
  for (SwitchIndex at = 0; at < count; at++) {
    assert_int_equal(has_path(paths, at), distances[at] != NO_RATIONAL);
    FOR_EACH_LINK (link, topology, at)
      assert_int_equal(is_best_link(paths, link), has_path(paths, at) && !is_link_down(outage, link) &&
                                                      cost_via(topology, distances, link) == distances[at]);
  }
  free(distances);
}

TEST(repairs_follow_failures_and_are_undone) {
  Seeds seeds = seeds_to_try(150);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Random random = {seed};
    Topology *topology = random_network(&random);
    RoutingGraph *graph = routing_graph_new(topology);
    Risks risks = all_risks(topology);
    Outage *outage = outage_new(graph, &risks);
    SwitchSet destinations = {(SwitchIndex[]){0, 1}, 1 + random_below(&random, 2)};
    ShortestPaths paths = shortest_paths_to(outage, destinations);
    for (int step = 0; step < 20; step++) {
      assert_shortest(&paths, destinations);
      if (outage->failures.count && one_in(&random, 3)) {
        outage_restore(outage);
      } else {
        outage_fail(outage, (RiskIndex)risks.count - 1 -
                                random_below(&random, risks.count < 50 ? (uint32_t)risks.count : 50));
        shortest_paths_repair(&paths);
      }
    }
    shortest_paths_release(&paths);
    outage_free(outage);
    risks_release(&risks);
    routing_graph_free(graph);
    topology_free(topology);
  }
}

static void assert_list(const IndexLists *lists, uint32_t index, const uint32_t *items, size_t count) {
  IndexList list = index_list(lists, index);
  assert_int_equal(list.count, count);
  assert_memory_equal(list.items, items, count * sizeof *items);
}

TEST(risks_survive_the_wire_and_list_each_link_once) {
  // The links are a-b, b-a, b-c and c-b. The duct has a-b both as a cable and through its switch.
  Topology *topology = read_dot("graph { edge [km=1]; a [srlg=duct]; a -- b [srlg=duct]; b -- c [fail=0] }");
  Risks sent = all_risks(topology);
  Bytes bytes = {0};
  risks_encode(&sent, &bytes);
  Risks risks;
  Error error = {0};
  assert_true(risks_decode(bytes.items, bytes.count, topology, &risks, &error));
  static const char *const names[] = {"a -- b", "switch a", "switch b", "switch c", "group duct"};
  assert_int_equal(risks.count, LENGTH(names));
  for (size_t i = 0; i < risks.count; i++) {
    char *name = risk_name(topology, &risks.items[i]);
    assert_string_equal(name, names[i]);
    free(name);
  }
  assert_list(&risks.links, 2, (uint32_t[]){0, 1, 2, 3}, 4);
  assert_list(&risks.links, 4, (uint32_t[]){0, 1}, 2);
  assert_list(&risks.of_link, 1, (uint32_t[]){0, 1, 2, 4}, 4);
  assert_list(&risks.of_switch, 0, (uint32_t[]){1, 4}, 2);
  risks_release(&risks);

  Topology *smaller = read_dot("graph { a -- b [km=1] }");
  assert_false(risks_decode(bytes.items, bytes.count, smaller, &risks, &error));
  error_clear(&error);
  topology_free(smaller);
  RELEASE(bytes);
  risks_release(&sent);
  topology_free(topology);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(repairs_follow_failures_and_are_undone),
                                     cmocka_unit_test(risks_survive_the_wire_and_list_each_link_once)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
