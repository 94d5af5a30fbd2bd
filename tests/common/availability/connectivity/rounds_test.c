// Networks that take several rounds: their answers, and how they end.
#include "common/availability/connectivity/connectivity.h"

#include "tests/common/availability/connectivity/samples.h"
#include "tests/support/networks.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

#include <math.h>

static Availability answer_of(const Sample *sample, const Runner *runner, StopReason stop) {
  Availability answer = {0};
  assert_true(answer_connectivity(&sample->question, runner, (Observer){0}, &answer, &(Error){0}));
  assert_int_equal(answer.stop, stop);
  return answer;
}

static Availability exact_answer(Sample *sample) {
  AvailabilityQuestion asked = sample->question;
  sample->question.is_exact = true;
  sample->question.precision = 0;
  sample->question.saving_count = asked.saving_count ? (uint32_t)sample->risks.count : 0;
  Availability answer = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
  sample->question = asked;
  return answer;
}

static void assert_holds_answer(const Availability *answer, const Availability *truth) {
  assert_holds(answer->mean, truth->mean.lower);
  assert_holds(answer->max, truth->max.lower);
  FOR_EACH (listed, answer->savings) {
    long double value = 0;
    FOR_EACH (known, truth->savings)
      value = known->risk == listed->risk ? known->saving.lower : value;
    assert_holds(listed->saving, value);
  }
}

static void assert_same(Interval a, Interval b) { assert_true(a.lower == b.lower && a.upper == b.upper); }

static void check_against_fractions(Sample *sample) {
  Availability truth = exact_answer(sample);
  const double precisions[] = {0.1, 1e-5, 0};
  for (size_t i = 0; i < LENGTH(precisions); i++) {
    sample->question.precision = precisions[i];
    Availability here = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
    Availability sent = answer_of(sample, &THROUGH_BYTES, NOT_STOPPED);
    assert_true(is_settled(&sample->question, &here));
    assert_holds_answer(&here, &truth);
    assert_same(here.mean, sent.mean);
    assert_same(here.max, sent.max);
    assert_int_equal(here.savings.count, sent.savings.count);
    for (size_t j = 0; j < here.savings.count; j++)
      assert_same(here.savings.items[j].saving, sent.savings.items[j].saving);
    availability_release(&here);
    availability_release(&sent);
  }
  availability_release(&truth);
  sample_free(sample);
}

TEST(random_networks_agree_with_their_fractions_on_any_runner) {
  for (Seeds seeds = seeds_to_try(20); seeds.first < seeds.end; seeds.first++) {
    Sample *sample = random_sample(seeds.first, 20, 100);
    sample->question.saving_count = seeds.first % 2 ? 5 : 0;
    check_against_fractions(sample);
  }
}

TEST(all_pairs_of_a_grid_agree_with_their_fractions) {
  Sample *sample = grid_sample(6, 1000);
  ask_all_pairs(sample);
  sample->question.saving_count = 5;
  check_against_fractions(sample);
}

TEST(savings_keep_their_digits_beside_a_large_loss) {
  Sample *sample = grid_sample(7, 1000);
  Rationals *rationals = open_table(sample->topology);
  // The source's two cables.
  sample->risks.items[0].probability = sample->risks.items[1].probability =
      rational_fraction(rationals, 1, 2);
  sample->question.saving_count = 6;
  Availability answer = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
  assert_true(LAST(answer.savings).saving.upper < 1e-3 * answer.mean.lower);
  FOR_EACH (listed, answer.savings)
    assert_true(interval_is_narrow(listed->saving, sample->question.precision));
  availability_release(&answer);
  sample_free(sample);
}

TEST(a_clique_too_wide_to_sweep_loses_what_its_two_ends_do) {
  Sample *sample = clique_sample(16, 5);
  sample->question.cut_count = 3;
  Availability answer = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
  // The next likeliest cuts have 28 cables.
  assert_holds(interval_between(answer.mean.lower, answer.mean.upper * (1 + 1e-6L)), 2 * powl(0.2L, 15));
  assert_int_equal(answer.cuts.count, 3);
  assert_int_equal(answer.cuts.items[1].risks.count, 15);
  assert_int_equal(answer.cuts.items[2].risks.count, 28);
  availability_release(&answer);
  sample_free(sample);
}

TEST(a_long_chain_has_few_cuts_to_find) {
  Sample *sample = doubled_chain_sample(60, 10);
  sample->question.cut_count = 100;
  Availability answer = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
  assert_holds(answer.mean, 1 - powl(0.99L, 60));
  assert_int_equal(answer.cuts.count, 60);
  availability_release(&answer);
  sample_free(sample);
}

TEST(a_loss_too_small_for_a_double_is_not_taken_for_none) {
  Sample *sample = doubled_chain_sample(1, 2);
  Rationals *rationals = open_table(sample->topology);
  FOR_EACH (risk, sample->risks)
    risk->probability = rational_from_float(rationals, 0x1p-700L);
  for (int digits = 0; digits < 2; digits++) {
    sample->question.precision = digits ? 1e-3 : 0;
    Availability answer = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
    assert_holds(answer.mean, 0x1p-1400L);
    availability_release(&answer);
  }
  sample_free(sample);
}

static StopReason interrupt_later(void *looks_left) {
  int *left = looks_left;
  return *left > 0 && (*left)-- ? NOT_STOPPED : STOP_INTERRUPT;
}

TEST(a_stop_at_any_moment_leaves_a_true_interval) {
  Sample *sample = grid_sample(6, 20);
  sample->question.saving_count = 3;
  Availability truth = exact_answer(sample);
  sample->question.precision = 0;
  int stops = 0;
  for (int looks = 0, left = 0; !left; looks = looks * 3 / 2 + 1) {
    left = looks;
    Availability answer = {0};
    Runner runner = in_process_runner((Budget){SIZE_MAX, INFINITY, interrupt_later, &left});
    assert_true(answer_connectivity(&sample->question, &runner, (Observer){0}, &answer, &(Error){0}));
    assert_holds_answer(&answer, &truth);
    assert_int_equal(answer.stop, is_settled(&sample->question, &answer) ? NOT_STOPPED : STOP_INTERRUPT);
    stops += answer.stop == STOP_INTERRUPT;
    availability_release(&answer);
  }
  assert_true(stops > 5);
  availability_release(&truth);
  sample_free(sample);
}

TEST(too_little_memory_leaves_a_true_interval) {
  Sample *sample = grid_sample(7, 10);
  Availability truth = exact_answer(sample);
  sample->question.precision = 0;
  for (int is_exact = 0; is_exact < 2; is_exact++) {
    sample->question.is_exact = is_exact;
    const size_t limits[] = {1, 1000, 300000};
    for (size_t i = 0; i < LENGTH(limits); i++) {
      sample->question.memory = limits[i];
      Availability answer = answer_of(sample, &IN_PROCESS, STOP_MEMORY);
      assert_holds_answer(&answer, &truth);
      assert_true(i < 2 || answer.mean.upper < 2 * answer.mean.lower);
      availability_release(&answer);
    }
  }
  availability_release(&truth);
  sample_free(sample);
}

TEST(a_requirement_is_decided_beyond_the_precision) {
  Sample *sample = grid_sample(7, 100);
  Availability truth = exact_answer(sample);
  for (int sign = -1; sign <= 1; sign++) {
    sample->question.allowed =
        rational_from_float(open_table(sample->topology), truth.max.lower * (1 + sign * 1e-8L));
    Availability answer = answer_of(sample, &IN_PROCESS, NOT_STOPPED);
    assert_int_equal(judge_requirement(&sample->question, &answer), sign < 0   ? REQUIREMENT_MISSED
                                                                    : sign > 0 ? REQUIREMENT_MET
                                                                               : REQUIREMENT_TIED);
    availability_release(&answer);
  }
  availability_release(&truth);
  sample_free(sample);
}

TEST(a_link_with_no_way_back_is_declined) {
  Sample *sample = grid_sample(2, 10);
  sample->topology->links.items[0].to_port = 99;
  assert_false(connectivity_accepts(&sample->question));
  sample_free(sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_networks_agree_with_their_fractions_on_any_runner),
      cmocka_unit_test(all_pairs_of_a_grid_agree_with_their_fractions),
      cmocka_unit_test(savings_keep_their_digits_beside_a_large_loss),
      cmocka_unit_test(a_clique_too_wide_to_sweep_loses_what_its_two_ends_do),
      cmocka_unit_test(a_long_chain_has_few_cuts_to_find),
      cmocka_unit_test(a_loss_too_small_for_a_double_is_not_taken_for_none),
      cmocka_unit_test(a_stop_at_any_moment_leaves_a_true_interval),
      cmocka_unit_test(too_little_memory_leaves_a_true_interval),
      cmocka_unit_test(a_requirement_is_decided_beyond_the_precision),
      cmocka_unit_test(a_link_with_no_way_back_is_declined),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
