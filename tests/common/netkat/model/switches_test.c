// A network's losses by shapes, against exact weights and the baseline; and its jobs as bytes.
#include "common/netkat/analysis/losses.h"
#include "common/netkat/model/forwarding_wire.h"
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

static bool run_all_but_switches(const Runner *runner, const Round *round, Error *error) {
  assert_ptr_not_equal(round->kind, &SWITCH_JOBS);
  return run_through_bytes(runner, round, error);
}

TEST(circuits_modulo_primes_agree_with_fractions) {
  Network network = mixed_network("abfattree:12", 0);
  FOR_EACH (link, network.topology->links) // each 0 and 1 would make a shape of its own
    if (link->fail <= RATIONAL_ONE)
      link->fail = rational_fraction(open_table(network.topology), 1, 7 + link->to);
  Runner with_fractions = IN_PROCESS, with_circuits = {run_all_but_switches, .budget = UNLIMITED};
  with_fractions.has_cache = true;
  const ModelParameters questions[] = {to_first("f10-3", 3), to_first("f10-35", 9), to_first("deflect", 14)};
  for (size_t i = 0; i < LENGTH(questions); i++) {
    Arena arena = {0};
    Losses expected = losses_by((Engine){.runner = &with_fractions}, network, questions[i], EXACT, &arena);
    assert_false(number_is_zero(LAST(expected.switches).loss));
    assert_agree(losses_by((Engine){.runner = &with_circuits}, network, questions[i], EXACT, &arena),
                 &expected, 0);
    losses_release(&expected);
    arena_release(&arena);
  }
  network_free(network);
}

static uint32_t arrivals_told_apart(Network network, const char *scheme, SwitchIndex at) {
  SwitchCompiler *compiler = switch_compiler_new(network.graph, EXACT_WEIGHTS, false);
  ModelParameters parameters = to_first(scheme, NO_BOUND);
  switch_compiler_ask(compiler, &parameters);
  assert_true(compile_switches(compiler, &at, 1, &(Error){0}));
  uint32_t leaves = shape_of_switch(compiler, at)->leaf_count;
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

typedef bool Reader(SwitchJobs *jobs, JobRange job, const Bytes *bytes, Error *error);

static bool read_diagram(SwitchJobs *jobs, JobRange job, const Bytes *bytes, Error *error) {
  if (!SWITCH_JOBS.merge(jobs, job, NULL, bytes, error))
    return false;
  const Shape *shape = shape_of_switch(jobs->compiler, jobs->switches.items[job.first]);
  for (const Move *move = shape_moves(shape); move < shape_moves(shape) + shape->move_count; move++)
    assert_true(move->slot == DROPPED || move->slot < 4);
  return true;
}

static bool read_forwarding(SwitchJobs *jobs, JobRange job, const Bytes *bytes, Error *error) {
  (void)jobs;
  Rationals *numbers = rationals_new();
  ForwardingList list = {0};
  Forwarding forwarding = {0};
  bool is_read = decode_forwardings(bytes, job.count, numbers, &list, error);
  if (is_read)
    listed_forwarding(&list, 0, &forwarding);
  FOR_EACH (choice, forwarding.plain.choices)
    assert_true(choice->link < forwarding.links.count && choice->weight < rationals_count(numbers));
  FOR_EACH (fail, forwarding.fails)
    assert_true(is_probability(numbers, *fail));
  forwarding_release(&forwarding);
  forwarding_list_release(&list);
  rationals_free(numbers);
  return is_read;
}

static void damage_each_byte(SwitchJobs *jobs, JobRange job, Bytes bytes, Reader *read) {
  assert_true(read(jobs, job, &bytes, &(Error){0}));
  size_t refused = 0;
  FOR_EACH (byte, bytes) {
    Error error = {0};
    *byte ^= 0x15;
    refused += !read(jobs, job, &bytes, &error);
    *byte ^= 0x15;
    error_clear(&error);
  }
  assert_true(refused > 0);
  RELEASE(bytes);
}

TEST(damaged_jobs_and_diagrams_are_refused_or_fit_their_switch) {
  Network network = mixed_network("abfattree:4", 0);
  ModelParameters parameters = to_first("f10-35", 1);
  const JobRange core = {15, 1};
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    SwitchJobs jobs = {.compiler = switch_compiler_new(network.graph, weights_for(precision), false)};
    ask_switch_jobs(&jobs, &parameters);
    Bytes description = {0}, results = {0};
    SWITCH_JOBS.encode_jobs(&jobs, core, &description);
    assert_true(SWITCH_JOBS.run(&jobs, core, NULL, &results, &(Error){0}));
    damage_each_byte(&jobs, core, description, read_forwarding);
    damage_each_byte(&jobs, core, results, read_diagram);
    switch_jobs_release(&jobs);
  }
  network_free(network);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_scheme_agrees_with_the_baseline),
      cmocka_unit_test(lanes_are_accurate_or_give_way),
      cmocka_unit_test(only_ports_that_a_packet_can_come_in_on_have_leaves),
      cmocka_unit_test(circuits_modulo_primes_agree_with_fractions),
      cmocka_unit_test(damaged_jobs_and_diagrams_are_refused_or_fit_their_switch)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
