#include "common/routing/model.h"
#include "master/network/network.h"
#include "tests/unit.h"

// Ports, with `|` between tiers, `*` after one that flags the packet and `!` after one that never leads back.
static void assert_tiers(const char *network, const char *scheme, SwitchIndex number, bool is_flagged,
                         const char *expected) {
  Topology *topology = topology_load(network, NULL, &(Error){0});
  Distances distances = distances_to(topology, topology->destination);
  Tiers tiers = {0};
  find_tiers(scheme_named(scheme), (Junction){&distances, number - 1, is_flagged}, &tiers);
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
  distances_release(&distances);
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
  ModelParameters parameters = {scheme_named("ecmp"), 0, rational_fraction(topology->rationals, 1, 10),
                                NO_BOUND, false};
  Model model = build_model(programs, topology, &parameters);
  // Edge switches; aggregation switches on the way up; and all that go down through port 1.
  assert_int_equal(model.choices.distinct.count, 3);
  assert_int_equal(arm_count(program_node(programs, model.hop)), topology->switches.count - 1);
  ProgramFacts facts = program_facts(programs, model.main);
  FieldSet location = set_of(programs->fields, SWITCH_FIELD) | set_of(programs->fields, PORT_FIELD);
  assert_int_equal(facts.reads, location);
  assert_int_equal(facts.writes, location);
  model_release(&model);
  programs_free(programs);
  topology_free(topology);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(general_schemes_at_an_aggregation_switch_of_another_pod),
      cmocka_unit_test(f10_detours_from_a_core),
      cmocka_unit_test(f10_sends_a_flagged_packet_down_where_it_can),
      cmocka_unit_test(switches_that_are_alike_share_their_port_choice),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
