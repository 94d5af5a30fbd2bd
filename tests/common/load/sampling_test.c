// The routers of samples agree with each other, scenarios are drawn as often as they should be, and the
// bounds are those of the tables.
#include "common/load/sampling/confidence.h"
#include "common/load/sampling/draws.h"
#include "common/load/sampling/scenario_router.h"
#include "tests/support/networks.h"

#include <math.h>

// Several blocks, with lengths of each size that the kernel has.
static Topology *wide_network(Random *random) {
  static const uint64_t LONGEST[] = {1, 4, 100000, 1000000000000};
  uint32_t size = 70 + random_below(random, 100);
  uint64_t longest = LONGEST[random_below(random, LENGTH(LONGEST))];
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memory_stream(&text, &length);
  fputs("digraph {\n", out);
  for (uint32_t at = 0; at < size; at++)
    fprintf(out, "s%u [overload=%s]\n", at, one_in(random, 20) ? "true" : "false");
  for (uint32_t left = 3 * size; left; left--) {
    uint32_t from = one_in(random, 4) ? 0 : random_below(random, size);
    fprintf(out, "s%u -> s%u [km=%lu, dir=%s]\n", from, (from + 1 + random_below(random, size - 1)) % size,
            (unsigned long)(one_in(random, 2) ? longest : 1), one_in(random, 9) ? "forward" : "both");
  }
  fputs("}\n", out);
  close_memory_stream(out);
  Topology *topology = read_dot(text);
  free(text);
  return topology;
}

static LoadQuestion random_question(Random *random, Topology *topology) {
  LoadQuestion question = {topology, scheme_named(one_in(random, 3) ? "spf" : "ecmp"), all_risks(topology),
                           .is_transit_only = one_in(random, 2)};
  for (SwitchIndex source = 0; source < topology->switches.count; source++)
    for (SwitchIndex target = 0; target < topology->switches.count; target++)
      if (source != target && !one_in(random, 4))
        PUSH(question.demands,
             (Demand){source, target,
                      rational_fraction(open_table(topology), 1 + random_below(random, 99), 7)});
  demands_normalise(&question.demands, topology, open_table(topology));
  return question;
}

static void compare_routers(Random *random, const LoadQuestion *question, const LaneKernel *kernel) {
  ScenarioRouter *plain = scenario_router_new(question, NULL),
                 *portable = scenario_router_new(question, &PORTABLE_KERNEL);
  ScenarioRouter *wide = scenario_router_new(question, kernel);
  assert_non_null(wide->lanes);
  size_t count = question->topology->links.count + 1;
  for (int turn = 0; turn < 6; turn++) {
    Handles scenario = {0};
    for (RiskIndex risk = 0; risk < question->risks.count; risk++)
      if (one_in(random, turn % 2 ? 5 : 60))
        PUSH(scenario, risk);
    ScenarioRouter *routers[] = {plain, portable, wide};
    for (size_t i = 0; i < LENGTH(routers); i++)
      outcome_of(routers[i], view_list(scenario));
    assert_memory_equal(portable->loads, wide->loads, count * sizeof(double));
    for (size_t link = 0; link < count; link++)
      assert_true(fabs(wide->loads[link] - plain->loads[link]) <= SAMPLE_ROUNDING / 100 * plain->loads[link]);
    RELEASE(scenario);
  }
  scenario_router_free(plain);
  scenario_router_free(portable);
  scenario_router_free(wide);
}

TEST(every_kernel_gives_the_same_bits_and_nearly_the_loads_of_plain_routing) {
  Random random = {25};
  for (int turn = 0; turn < 16; turn++) {
    Topology *topology = wide_network(&random);
    LoadQuestion question = random_question(&random, topology);
    for (SimdKind kind = 0; kind < SIMD_KIND_COUNT; kind++)
      if (has_simd(kind))
        compare_routers(&random, &question, KERNELS[kind]);
    load_question_release(&question);
    topology_free(topology);
  }
}

TEST(each_set_is_drawn_as_often_as_its_probability_says) {
  enum { RISKS = 4, SAMPLES = 200000 };
  const double fails[RISKS] = {0.5, 0.1, 0.9, 0.25};
  Topology *topology = read_dot(
      "graph { edge [km=1]; a -- b [fail=0.5]; b -- c [fail=0.1]; c -- d [fail=0.9]; d -- e [fail=0.25] }");
  Risks risks = risks_of(topology, &(RiskParameters){0});
  Handles scenario = {0};
  for (uint32_t least = 0; least <= RISKS; least++) {
    ScenarioDraws draws = draws_new(topology, &risks, least, least);
    double counts[1 << RISKS] = {0}, total = 0;
    for (uint64_t sample = 0; sample < SAMPLES; sample++) {
      draw_scenario(&draws, sample, &scenario);
      unsigned set = 0;
      FOR_EACH (risk, scenario)
        set |= 1U << *risk;
      counts[set]++;
    }
    double chance_of_all = (double)real_at_scale(chance_of_draws(&draws), 0);
    for (unsigned set = 0; set < LENGTH(counts); set++) {
      double chance = (uint32_t)__builtin_popcount(set) >= least;
      for (size_t risk = 0; risk < RISKS; risk++)
        chance *= set >> risk & 1 ? fails[risk] : 1 - fails[risk];
      total += chance;
      double expected = SAMPLES * chance / chance_of_all;
      assert_true(fabs(counts[set] - expected) <= 5 * sqrt(expected));
    }
    assert_true(fabs(total - chance_of_all) < 1e-12);
    draws_release(&draws);
  }
  RELEASE(scenario);
  risks_release(&risks);
  topology_free(topology);
}

// The expected ends are quantiles of the beta distribution, from SciPy.
TEST(bounds_on_a_probability_are_clopper_and_pearsons) {
  static const struct {
    double hits, trials, risk, lower, upper;
  } CASES[] = {{0, 200, 0.005, 0, 0.026143763},
               {1, 10, 0.025, 0.00252857854, 0.445016117},
               {28, 200, 0.005, 0.0835370979, 0.214266833},
               {200, 200, 0.005, 0.973856237, 1},
               {3, 1e+09, 5e-07, 1.44747618e-11, 2.21484212e-08},
               {400000, 1e+06, 0.005, 0.398738085, 0.401262867}};
  for (size_t i = 0; i < LENGTH(CASES); i++) {
    assert_true(fabs(lower_probability(CASES[i].hits, CASES[i].trials, CASES[i].risk) - CASES[i].lower) <=
                1e-6 * CASES[i].lower);
    assert_true(fabs(upper_probability(CASES[i].hits, CASES[i].trials, CASES[i].risk) - CASES[i].upper) <=
                1e-6 * CASES[i].upper);
  }
}

// For a quantity that is 0 or 1, no bound that holds can be tighter than the exact one.
TEST(the_margin_of_a_mean_is_safe_and_not_much_wider_than_it_must_be) {
  const double trials = 10000, risk = 0.005;
  for (int hits = 100; hits < trials; hits += 700) {
    double mean = hits / trials, least = mean - lower_probability(hits, trials, risk);
    long double margin = margin_below_mean(mean, mean * (1 - mean), trials, risk);
    assert_true(margin >= least && margin <= 2 * least);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_kernel_gives_the_same_bits_and_nearly_the_loads_of_plain_routing),
      cmocka_unit_test(each_set_is_drawn_as_often_as_its_probability_says),
      cmocka_unit_test(bounds_on_a_probability_are_clopper_and_pearsons),
      cmocka_unit_test(the_margin_of_a_mean_is_safe_and_not_much_wider_than_it_must_be)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
