#include "common/base/numeral.h"
#include "common/netkat/model/atoms.h"
#include "common/netkat/model/model.h"
#include "common/routing/protocol.h"
#include "tests/support/networks.h"
#include "tests/unit.h"

#include <string.h>

// Ports, with `|` between tiers, `*` after one that flags the packet and `!` after one that never leads back.
static void assert_tiers(const char *network, const char *scheme, SwitchIndex number, bool is_flagged,
                         const char *expected) {
  Topology *topology = topology_load(network, NULL, &(Error){0});
  RoutingGraph *graph = routing_graph_new(topology);
  Routes routes = {0};
  find_scheme_routes(&routes, graph, scheme_named(scheme), only_switch(&topology->destination), NO_PREFIX);
  Tiers tiers = {0};
  find_tiers(scheme_named(scheme), (Junction){&routes, number - 1, NO_SWITCH, is_flagged}, &tiers);
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  FOR_EACH (choice, tiers.choices)
    fprintf(out, "%s%u%s%s", choice > tiers.choices.items && choice[-1].tier != choice->tier ? "|" : "",
            topology->links.items[choice->link].from_port, choice->sets_detour ? "*" : "",
            choice->never_backwards ? "!" : "");
  close_memory_stream(out);
  assert_string_equal(text, expected);
  free(text);
  RELEASE(tiers.choices);
  routes_release(&routes);
  routing_graph_free(graph);
  topology_free(topology);
}

TEST(general_schemes_at_an_aggregation_switch_of_another_pod) {
  assert_tiers("fattree:4", "spf", 11, false, "3");
  assert_tiers("fattree:4", "ecmp", 11, false, "34");
  assert_tiers("fattree:4", "lfa", 11, false, "34");
  assert_tiers("fattree:4", "deflect", 11, false, "34|12");
  assert_tiers("fattree:4", "walk", 11, false, "1234");
}

TEST(f10_detours_from_a_core) {
  assert_tiers("abfattree:4", "f10-0", 17, false, "1");
  assert_tiers("abfattree:4", "f10-3", 17, false, "1|24");
  assert_tiers("abfattree:4", "f10-35", 17, false, "1|24|3*");
  assert_tiers("fattree:4", "f10-35", 17, false, "1|2*3*4*");
}

TEST(f10_sends_a_flagged_packet_down_where_it_can) {
  assert_tiers("abfattree:4", "f10-35", 13, false, "3!4!");
  assert_tiers("abfattree:4", "f10-35", 13, true, "12");
  assert_tiers("abfattree:4", "f10-35", 5, true, "3!4!");
}

TEST(switches_that_are_alike_share_their_port_choice) {
  Topology *topology = topology_load("fattree:8", NULL, &(Error){0});
  Programs *programs = programs_new();
  ModelParameters parameters = {scheme_named("ecmp"),
                                {.to = only_switch(&topology->destination)},
                                rational_fraction(open_table(topology), 1, 10),
                                NO_BOUND,
                                false};
  RoutingGraph *graph = routing_graph_new(topology);
  Model model = build_model(programs, graph, &parameters);
  // Edge switches; aggregation switches on the way up; and all that go down through port 1.
  assert_int_equal(model.choices.distinct.count, 3);
  assert_int_equal(arm_count(program_node(programs, model.hop)), topology->switches.count - 1);
  ProgramFacts facts = program_facts(programs, model.main);
  FieldSet location = set_of(programs->fields, SWITCH_FIELD) | set_of(programs->fields, PORT_FIELD);
  assert_int_equal(facts.reads, location);
  assert_int_equal(facts.writes, location);
  model_release(&model);
  programs_free(programs);
  routing_graph_free(graph);
  topology_free(topology);
}

// Two paths from switch 0 to switch 3, over 1 and over 2, and a direct link. Each cost is a fraction's text.
static void assert_best_ports(const char *const costs[5], bool fits, const char *expected) {
  static const SwitchIndex ends[][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 3}, {2, 3}};
  Topology *topology = topology_new(rationals_new());
  for (size_t i = 0; i < LENGTH(ends); i++) {
    Link link = {.to = ends[i][1]};
    assert_true(read_number(open_table(topology), costs[i], strlen(costs[i]), &link.cost, &(Error){0}));
    PUSH(topology->links, link);
  }
  for (uint32_t at = 0; at < 4; at++) {
    PUSH(topology->switches, {0});
    PUSH(topology->first_link, at ? at + 2 : 0);
  }
  PUSH(topology->first_link, LENGTH(ends));
  uint32_t rational_count = rationals_count(open_table(topology));
  RoutingGraph *graph = routing_graph_new(topology);
  Routes routes = {0};
  find_intact_routes(&routes, graph, &SHORTEST_PATHS, only_switch(&(SwitchIndex){3}), NO_PREFIX);
  assert_int_equal(graph->width <= 2, fits);
  for (size_t link = 0; link < 3; link++)
    assert_int_equal(is_best_link(&routes, 0, (LinkIndex)link), strchr(expected, (int)('1' + link)) != NULL);
  assert_int_equal(rationals_count(open_table(topology)), rational_count); // or a study's memory would grow
  routes_release(&routes);
  routing_graph_free(graph);
  topology_free(topology);
}

TEST(lengths_are_compared_exactly_however_wide) {
  assert_best_ports((const char *[]){"0.1", "1/6", "0.3", "0.2", "2/15"}, true, "123");
  assert_best_ports((const char *[]){"1", "1", "3", "1.00000000000000000000001", "1"}, true, "2");
  assert_best_ports((const char *[]){"1e-60", "1", "1", "1", "1e-60"}, false, "3");
  assert_best_ports((const char *[]){"1e-60", "1", "2", "1", "1e-60"}, false, "12");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(general_schemes_at_an_aggregation_switch_of_another_pod),
      cmocka_unit_test(f10_detours_from_a_core),
      cmocka_unit_test(f10_sends_a_flagged_packet_down_where_it_can),
      cmocka_unit_test(lengths_are_compared_exactly_however_wide),
      cmocka_unit_test(switches_that_are_alike_share_their_port_choice),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
