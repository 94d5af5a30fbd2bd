// A network's losses by shapes, against exact weights and the baseline; and its diagrams as bytes.
#include "common/netkat/analysis/losses.h"
#include "common/netkat/model/hops_wire.h"
#include "tests/support/networks.h"
#include "tests/support/random.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

#include <math.h>

typedef struct {
  Topology *topology;
  RoutingGraph *graph;
} Network;

// Each link gets its own probability: 10^-rarity times a few thousandths, or now and then 0, 1 or nearly 1.
static Network mixed_network(const char *generator, unsigned rarity) {
  Topology *topology = topology_load(generator, NULL, &(Error){0});
  Rationals *rationals = open_table(topology);
  Random random = {rarity};
  Rational scale = RATIONAL_ONE;
  while (rarity--)
    scale = rational_multiply(rationals, scale, rational_fraction(rationals, 1, 10));
  FOR_EACH (link, topology->links) {
    link->fail =
        rational_multiply(rationals, scale, rational_fraction(rationals, 1 + random_below(&random, 9), 1000));
    if (one_in(&random, 30))
      link->fail = rational_complement(rationals, link->fail);
    else if (one_in(&random, 30))
      link->fail = random_below(&random, 2);
  }
  return (Network){topology, routing_graph_new(topology)};
}

static void network_free(Network network) {
  routing_graph_free(network.graph);
  topology_free(network.topology);
}

static const SwitchIndex FIRST = 0;

static ModelParameters to_first(const char *scheme, uint32_t bound) {
  return (ModelParameters){scheme_named(scheme), {.to = only_switch(&FIRST)}, .max_failures = bound};
}

static Losses losses_by(Engine engine, Network network, ModelParameters parameters, Precision precision,
                        Arena *arena) {
  Losses losses = {0};
  Error error = {0};
  if (!find_losses(&engine, (LossQuestion){network.graph, &parameters, precision, NO_HORIZON}, &losses, arena,
                   &error))
    fail_msg("%s", error.message);
  engine_release(&engine);
  return losses;
}

// A tolerance of 0 asks for the same numbers.
static void assert_agree(Losses actual, const Losses *expected, long double tolerance) {
  assert_int_equal(actual.switches.count, expected->switches.count);
  for (size_t i = 0; i < actual.switches.count; i++) {
    Number loss = actual.switches.items[i].loss;
    Number right = expected->switches.items[i].loss;
    if (number_compare(loss, right) &&
        !(fabsl(number_to_float(loss) / number_to_float(right) - 1) < tolerance))
      fail_msg("ingress %zu loses %Lg, not %Lg", i, number_to_float(loss), number_to_float(right));
  }
  losses_release(&actual);
}

static void compare_methods(Network network, ModelParameters parameters, bool with_baseline) {
  Arena arena = {0};
  Engine here = {.runner = &IN_PROCESS};
  Engine elsewhere = {.runner = &THROUGH_BYTES};
  Losses exact = losses_by(here, network, parameters, EXACT, &arena);
  Losses rounded = losses_by(here, network, parameters, APPROXIMATE, &arena);
  assert_agree(losses_by(elsewhere, network, parameters, APPROXIMATE, &arena), &rounded, 0);
  assert_agree(rounded, &exact, 1e-13L);
  assert_agree(losses_by(elsewhere, network, parameters, EXACT, &arena), &exact, 0);
  if (with_baseline) {
    elsewhere.is_baseline = true;
    assert_agree(losses_by(elsewhere, network, parameters, EXACT, &arena), &exact, 0);
  }
  losses_release(&exact);
  arena_release(&arena);
}

TEST(every_scheme_agrees_with_the_baseline) {
  Network network = mixed_network("abfattree:4", 0);
  for (const Scheme *scheme = SCHEMES; scheme->name; scheme++) {
    compare_methods(network, to_first(scheme->name, NO_BOUND), true);
    compare_methods(network, to_first(scheme->name, 2), true);
  }
  network_free(network);
}

// These circuits are long enough for lanes. With the rarer failures, the loss at a switch is below any
// double.
TEST(lanes_are_accurate_or_give_way) {
  for (unsigned rarity = 0; rarity <= 60; rarity += 30) {
    Network network = mixed_network("abfattree:8", rarity);
    compare_methods(network, to_first("f10-3", rarity ? NO_BOUND : 3), false);
    network_free(network);
  }
}

static uint32_t arrivals_told_apart(Network network, const char *scheme, SwitchIndex at) {
  SwitchCompiler *compiler = switch_compiler_new(network.graph, EXACT, false);
  ModelParameters parameters = to_first(scheme, NO_BOUND);
  switch_compiler_ask(compiler, &parameters);
  assert_true(compile_switches(compiler, &at, 1, &(Error){0}));
  const Hops *hops = &compiler->hops;
  uint32_t leaves = shape_at(hops, diagram_at(hops, hops->diagram_of[at])->shape)->leaf_count;
  switch_compiler_free(compiler);
  return leaves - 1;
}

TEST(only_ports_that_a_packet_can_come_in_on_have_leaves) {
  Network network = mixed_network("abfattree:4", 0);
  FOR_EACH (link, network.topology->links)
    link->fail = rational_fraction(open_table(network.topology), 1, 10);
  const SwitchIndex far_edge = 7;
  const SwitchIndex aggregation_of_the_other_type = 10;
  assert_int_equal(arrivals_told_apart(network, "f10-3", far_edge), 0);
  assert_int_equal(arrivals_told_apart(network, "f10-0", aggregation_of_the_other_type), 0);
  assert_int_equal(arrivals_told_apart(network, "f10-3", aggregation_of_the_other_type), 2);
  network_free(network);
}

static void damage_each_byte(Precision precision) {
  Network network = mixed_network("abfattree:4", 0);
  ModelParameters parameters = to_first("f10-35", 1);
  SwitchCompiler *compiler = switch_compiler_new(network.graph, precision, false);
  switch_compiler_ask(compiler, &parameters);
  const SwitchIndex core = 16;
  assert_true(compile_switches(compiler, &core, 1, &(Error){0}));
  Bytes bytes = {0};
  Hops *hops = &compiler->hops;
  encode_hops(hops, &core, 1, &bytes);
  size_t refused = 0;
  FOR_EACH (byte, bytes) {
    Error error = {0};
    *byte ^= 0x15;
    if (decode_hops(hops, &core, 1, &bytes, &error)) {
      const Shape *shape = shape_at(hops, diagram_at(hops, hops->diagram_of[core])->shape);
      for (uint32_t move = 0; move < shape->move_count; move++) {
        uint32_t slot = shape_moves(shape)[move].slot;
        assert_true(slot == DROPPED ||
                    slots_of(hops, core)[slot] - network.topology->first_link.items[core] < 4);
      }
    }
    refused += error.status != STATUS_OK;
    error_clear(&error);
    *byte ^= 0x15;
  }
  assert_true(refused > 0);
  RELEASE(bytes);
  switch_compiler_free(compiler);
  network_free(network);
}

TEST(damaged_diagrams_are_refused_or_fit_their_switch) {
  damage_each_byte(APPROXIMATE);
  damage_each_byte(EXACT);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_scheme_agrees_with_the_baseline),
                                     cmocka_unit_test(lanes_are_accurate_or_give_way),
                                     cmocka_unit_test(only_ports_that_a_packet_can_come_in_on_have_leaves),
                                     cmocka_unit_test(damaged_diagrams_are_refused_or_fit_their_switch)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
