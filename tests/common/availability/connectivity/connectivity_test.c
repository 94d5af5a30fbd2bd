// Each method, and the whole, against an enumeration of all scenarios on small random networks.
#include "common/availability/connectivity/connectivity.h"

#include "common/availability/connectivity/bounds.h"
#include "common/availability/connectivity/hubs.h"
#include "common/availability/connectivity/order.h"
#include "common/availability/connectivity/savings.h"
#include "tests/common/availability/connectivity/enumeration.h"
#include "tests/support/networks.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

#include <math.h>

enum { MOST_SWITCHES = 7, MOST_RISKS = 11 };

typedef void Check(Sample *sample, const Enumeration *truth, uint64_t seed);

static void for_random_samples(uint64_t count, Check *check) {
  for (Seeds seeds = seeds_to_try(count); seeds.first < seeds.end; seeds.first++) {
    Sample *sample = random_sample(seeds.first, MOST_SWITCHES, MOST_RISKS);
    assert_true(connectivity_accepts(&sample->question));
    Enumeration truth = enumerate(sample);
    check(sample, &truth, seeds.first);
    enumeration_release(&truth);
    sample_free(sample);
  }
}

static Availability answer_of(const Sample *sample, const Runner *runner) {
  Availability answer = {0};
  assert_true(answer_connectivity(&sample->question, runner, (Observer){0}, &answer, &(Error){0}));
  assert_int_equal(answer.stop, NOT_STOPPED);
  assert_true(is_settled(&sample->question, &answer));
  return answer;
}

static void assert_holds_truth(const Availability *answer, const Enumeration *truth) {
  const Sample *sample = truth->sample;
  assert_holds(answer->mean, truth->answer.mean.lower);
  assert_holds(answer->max, truth->answer.max.lower);
  for (size_t at = 0; at < answer->by_switch.count; at++)
    assert_holds(answer->by_switch.items[at].mean, truth->answer.by_switch.items[at].mean.lower);
  if (!sample->question.saving_count)
    return;
  // All are asked for, so one that is not listed is too small to be proved.
  for (uint32_t risk = 0; risk < sample->risks.count; risk++) {
    Interval saving = interval_between(0, answer->unlisted_saving);
    FOR_EACH (listed, answer->savings)
      saving = listed->risk == risk ? listed->saving : saving;
    assert_holds(saving, interval_exactly(open_table(sample->topology), truth->savings.items[risk]).lower);
  }
}

// The answer's number, as the enumeration's table has it.
static Rational as_truth(const Sample *sample, const Availability *answer, Rational number) {
  return rational_intern(open_table(sample->topology), rational_value(answer->rationals, number));
}

static void check_fractions(Sample *sample, const Enumeration *truth, uint64_t seed) {
  sample->question.is_exact = true;
  sample->question.precision = 0;
  sample->question.saving_count = MOST_RISKS;
  Availability answer = answer_of(sample, seed % 2 ? &THROUGH_BYTES : &IN_PROCESS);
  assert_holds_truth(&answer, truth);
  assert_int_equal(as_truth(sample, &answer, answer.mean.exact), truth->answer.mean.exact);
  assert_int_equal(as_truth(sample, &answer, answer.max.exact), truth->answer.max.exact);
  FOR_EACH (listed, answer.savings)
    assert_int_equal(as_truth(sample, &answer, listed->saving.exact), truth->savings.items[listed->risk]);
  availability_release(&answer);
}

TEST(fractions_are_those_of_the_enumeration) { for_random_samples(200, check_fractions); }

static void check_precisions(Sample *sample, const Enumeration *truth, uint64_t seed) {
  const double precisions[] = {1, 1e-3, 1e-9, 0};
  sample->question.saving_count = seed % 2 ? MOST_RISKS : 0;
  for (size_t i = 0; i < LENGTH(precisions); i++) {
    sample->question.precision = precisions[i];
    Availability answer = answer_of(sample, &IN_PROCESS);
    assert_holds_truth(&answer, truth);
    assert_int_equal(answer.mean.exact, NO_RATIONAL);
    if (precisions[i] == 0)
      FOR_EACH (listed, answer.savings)
        assert_true(listed->saving.lower > 0 && listed->saving.lower == listed->saving.upper);
    availability_release(&answer);
  }
}

TEST(intervals_hold_the_truth_at_every_precision) { for_random_samples(200, check_precisions); }

// Runs one round from no knowledge, and returns the width of the mean.
static long double check_round(ConnectivityJobs *jobs, ConnectivityRound *plan, size_t job_count,
                               const Enumeration *truth) {
  Bounds bounds = bounds_new(&jobs->workspace, open_table(truth->sample->topology));
  plan->with_savings = truth->sample->question.saving_count > 0;
  assert_true(run_plan(jobs, plan, job_count, &(Error){0}));
  take_ranges(&bounds, jobs);
  if (plan->with_savings)
    take_saving_ranges(&bounds, jobs);
  Availability answer = {.rationals = rationals_extend(truth->sample->topology->rationals)};
  summarise_bounds(&bounds, &answer);
  assert_holds_truth(&answer, truth);
  long double width = answer.mean.upper - answer.mean.lower;
  availability_release(&answer);
  bounds_release(&bounds);
  return width;
}

static void check_sweeps(Sample *sample, const Enumeration *truth, uint64_t seed) {
  sample->question.saving_count = seed % 3 ? MOST_RISKS : 0;
  ConnectivityJobs jobs;

  jobs_init(&jobs, &sample->question, &IN_PROCESS);
  Handles order = find_order(&jobs.workspace.graph, seed % 2 ? ORDER_NARROW : ORDER_ATTACHED,
                             (uint32_t)seed / 2, 1e5, &(Budget){0});
  assert_true(is_order(&jobs.workspace.graph, order.items, order.count));
  ConnectivityRound plan = PNK__CONNECTIVITY_PLAN__INIT;
  plan.method = METHOD_SWEEP;
  plan.most_steps = INFINITY;
  plan.order = order.items;
  plan.n_order = order.count;
  size_t count = row_batch_count(&jobs.workspace) +
                 (sample->question.saving_count ? saving_batch_count(&sample->question) : 0);
  const double thresholds[] = {2, 0.3, 1e-2, 1e-4, 1e-7, 1e-13, 0};
  for (size_t i = 0; i < LENGTH(thresholds); i++) {
    plan.threshold = thresholds[i];
    // At most two states are dropped for each that is kept.
    long double width = check_round(&jobs, &plan, count, truth);
    assert_true(width <= 2 * jobs.results.items[0]->size * thresholds[i] + 1e-15);
  }
  RELEASE(order);
  jobs_release(&jobs);
}

TEST(a_sweep_holds_the_truth_at_every_threshold) { for_random_samples(300, check_sweeps); }

// The hubs' cells are exact, and nothing else is known.
static void check_hubs(Sample *sample, const Enumeration *truth, uint64_t seed) {
  sample->question.saving_count = 0;
  Workspace workspace;
  workspace_init(&workspace, &sample->question);
  const Pairs *pairs = &workspace.pairs;
  Bounds bounds = bounds_new(&workspace, open_table(sample->topology));
  Hubs hubs = hubs_for_gap(&workspace, seed % 2 ? 1e-30 : 0.5);
  Factoring factoring = factoring_new(&workspace.graph);
  list_hub_cells(&bounds, &hubs);
  FOR_EACH (cell, hubs.cells)
    factor_pair(&factoring, cell_ends(pairs, *cell), 1, (Tolerance){0}, &(Budget)UNLIMITED,
                &bounds.losses[*cell]);
  if (hubs.vertices.count)
    bound_through_hubs(&bounds, &hubs);
  Availability answer = {.rationals = rationals_extend(sample->topology->rationals)};
  summarise_bounds(&bounds, &answer);
  assert_holds_truth(&answer, truth);
  availability_release(&answer);
  factoring_release(&factoring);
  hubs_release(&hubs);
  bounds_release(&bounds);
  workspace_release(&workspace);
}

TEST(bounds_through_hubs_hold_the_truth) { for_random_samples(500, check_hubs); }

static void check_factoring(Sample *sample, const Enumeration *truth, uint64_t seed) {
  sample->question.saving_count = seed % 3 ? MOST_RISKS : 0;
  ConnectivityJobs jobs;

  jobs_init(&jobs, &sample->question, seed % 2 ? &THROUGH_BYTES : &IN_PROCESS);
  Bounds bounds = bounds_new(&jobs.workspace, open_table(sample->topology));
  uint32_t cells[MOST_SWITCHES * MOST_SWITCHES];
  double weights[LENGTH(cells)];
  ConnectivityRound plan = PNK__CONNECTIVITY_PLAN__INIT;
  plan.method = METHOD_FACTOR;
  plan.cells = cells;
  plan.weights = weights;
  plan.cells_per_job = 2;
  for (uint32_t cell = 0; cell < cell_count(&jobs.workspace.pairs); cell++)
    if (bounds.weights[cell] >= 0) {
      cells[plan.n_cells++] = cell;
      weights[plan.n_weights++] = bounds.weights[cell];
    }
  const double budgets[] = {1, 2, 5, 20, INFINITY, INFINITY}, gaps[] = {0, 0, 0, 0, 1e-5, 0};
  for (size_t i = 0; i < LENGTH(budgets); i++) {
    plan.most_steps = budgets[i];
    plan.absolute_gap = gaps[i];
    long double width = check_round(&jobs, &plan, (plan.n_cells + 1) / 2, truth);
    assert_true(jobs.stop == STOP_STEP_LIMIT || width <= gaps[i] + 1e-15);
  }
  bounds_release(&bounds);
  jobs_release(&jobs);
}

TEST(factoring_holds_the_truth_at_every_budget) { for_random_samples(300, check_factoring); }

static Rational probability_of(const Sample *sample, uint32_t scenario) {
  Rational product = RATIONAL_ONE;
  for (uint32_t risk = 0; risk < sample->risks.count; risk++)
    if (scenario >> risk & 1)
      product =
          rational_multiply(open_table(sample->topology), product, sample->risks.items[risk].probability);
  return product;
}

static void check_cuts(Sample *sample, const Enumeration *truth, uint64_t seed) {
  sample->question.precision = 0;
  sample->question.cut_count = seed % 2 ? 3 : 1000;
  Availability answer = answer_of(sample, &IN_PROCESS);
  const Rationals *rationals = open_table(sample->topology);
  const Target *target = &sample->question.targets.items[answer.worst_target];
  assert_holds(answer.max,
               interval_exactly(rationals, enumerated_loss(truth, answer.worst_source, target)).lower);
  bool is_listed[1 << MOST_RISKS] = {0};
  FOR_EACH (cut, answer.cuts) {
    uint32_t scenario = 0;
    FOR_EACH (risk, cut->risks)
      scenario |= 1U << *risk;
    assert_true(is_minimal_cut(truth, answer.worst_source, target, scenario));
    assert_int_equal(as_truth(sample, &answer, cut->probability), probability_of(sample, scenario));
    assert_false(is_listed[scenario]);
    is_listed[scenario] = true;
  }
  for (uint32_t scenario = 0; scenario < 1U << sample->risks.count; scenario++)
    if (!is_listed[scenario] && is_minimal_cut(truth, answer.worst_source, target, scenario)) {
      assert_int_equal(answer.cuts.count, sample->question.cut_count);
      assert_true(rational_compare(rationals, probability_of(sample, scenario),
                                   as_truth(sample, &answer, LAST(answer.cuts).probability)) <= 0);
    }
  availability_release(&answer);
}

TEST(cuts_are_the_likeliest_minimal_ones) { for_random_samples(300, check_cuts); }

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(fractions_are_those_of_the_enumeration),
      cmocka_unit_test(intervals_hold_the_truth_at_every_precision),
      cmocka_unit_test(bounds_through_hubs_hold_the_truth),
      cmocka_unit_test(a_sweep_holds_the_truth_at_every_threshold),
      cmocka_unit_test(factoring_holds_the_truth_at_every_budget),
      cmocka_unit_test(cuts_are_the_likeliest_minimal_ones),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
