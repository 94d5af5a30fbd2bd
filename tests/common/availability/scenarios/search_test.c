// The rounds of the search over scenarios: through bytes, in shares, and cut short. The end-to-end tests
// check its values against every scenario in turn.
#include "common/availability/answer_wire.h"
#include "common/availability/question_wire.h"
#include "common/availability/scenarios/result_wire.h"
#include "common/availability/scenarios/scenario_search.h"
#include "tests/support/networks.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

#include <math.h>

// From every other edge switch of a FatTree to the first. It must not move.
typedef struct {
  Topology *topology;
  Risks risks;
  AvailabilityQuestion question;
} Sample;

enum { EDGE_SWITCHES = 8, A_CORE = 16 };

static void make_sample(Sample *sample, const char *scheme, RouteMode routes) {
  Error error = {0};
  Topology *topology = sample->topology = topology_load("abfattree:4", NULL, &error);
  assert_non_null(topology);
  sample->risks =
      risks_of(topology, &(RiskParameters){.cable_fail = rational_fraction(open_table(topology), 1, 200)});
  AvailabilityQuestion *question = &sample->question;
  *question = (AvailabilityQuestion){.topology = topology,
                                     .risks = &sample->risks,
                                     .scheme = scheme_named(scheme),
                                     .routes = routes,
                                     .within = NO_RATIONAL,
                                     .allowed = NO_RATIONAL,
                                     .precision = 1e-3};
  for (SwitchIndex at = 1; at < EDGE_SWITCHES; at++)
    PUSH(question->sources, {at, rational_fraction(open_table(topology), at, 1)});
  PUSH(question->targets, {.source_count = EDGE_SWITCHES - 1});
  PUSH(LAST(question->targets).switches, 0);
  if (routes == ROUTES_RECOMPUTED)
    PUSH(question->via, A_CORE);
}

static void release_sample(Sample *sample) {
  availability_question_release(&sample->question);
  risks_release(&sample->risks);
  topology_free(sample->topology);
}

static Availability answer_to(const AvailabilityQuestion *question, const Runner *runner, Observer observer) {
  Availability answer = {0};
  Error error = {0};
  assert_true(search_scenarios(question, runner, observer, &answer, &error));
  return answer;
}

static void assert_same(Interval a, Interval b) { assert_true(a.lower == b.lower && a.upper == b.upper); }

static void assert_inside(Interval inner, Interval outer) {
  assert_true(outer.lower <= inner.lower * (1 + 1e-12L) && inner.upper <= outer.upper * (1 + 1e-12L));
}

static void assert_same_through_bytes(const char *scheme, RouteMode routes) {
  Sample sample;
  make_sample(&sample, scheme, routes);
  sample.question.saving_count = 5;
  sample.question.precision = routes == ROUTES_FIXED ? 1e-3 : 1e-9; // deep enough for shares
  Availability here = answer_to(&sample.question, &IN_PROCESS, (Observer){0});
  Availability there = answer_to(&sample.question, &THROUGH_BYTES, (Observer){0});
  assert_int_equal(here.stop, NOT_STOPPED);
  assert_same(here.mean, there.mean);
  assert_same(here.max, there.max);
  assert_true(here.savings.count > 0 && here.savings.count == there.savings.count);
  for (size_t i = 0; i < here.savings.count; i++)
    assert_same(here.savings.items[i].saving, there.savings.items[i].saving);
  availability_release(&here);
  availability_release(&there);
  release_sample(&sample);
}

TEST(jobs_in_another_order_give_the_same_bits) {
  assert_same_through_bytes("f10-35", ROUTES_FIXED);
  assert_same_through_bytes("ecmp", ROUTES_RECOMPUTED);
}

// The loss, what is open, and the blame of the first risk.
static void add_share(Searcher *searcher, Share share, long double sums[3]) {
  SwitchIndex target = 0, source = EDGE_SWITCHES - 1;
  Rational weight = RATIONAL_ONE;
  uint32_t depth = 25;
  ScenarioJob job = {only_switch(&target), 1, &source, &weight, &depth, share, NO_PREFIX, false};
  ScenarioResult result = {0};
  Error error = {0};
  assert_true(run_scenario_job(searcher, &job, (Budget)UNLIMITED, &result, &error));
  sums[0] += result.pairs.items->range.loss.rounded;
  sums[1] += result.pairs.items->range.open.rounded;
  FOR_EACH (item, result.blames)
    sums[2] += item->risk == 0 ? item->blame.loss_if_down.rounded : 0;
  scenario_result_release(&result);
}

TEST(shares_add_up_to_their_pair) {
  Sample sample;
  make_sample(&sample, "ecmp", ROUTES_RECOMPUTED);
  Searcher searcher = {.question = &sample.question,
                       .total_weight = rational_value(sample.topology->rationals, RATIONAL_ONE)};
  long double whole[3] = {0}, parts[3] = {0};
  add_share(&searcher, (Share){0, 1}, whole);
  for (uint32_t index = 0; index < 7; index++)
    add_share(&searcher, (Share){index, 7}, parts);
  for (size_t i = 0; i < LENGTH(whole); i++)
    assert_true(whole[i] > 0 && fabsl(parts[i] - whole[i]) < 1e-15L * whole[i]);
  searcher_release(&searcher);
  release_sample(&sample);
}

typedef struct {
  Interval mean;
  uint32_t rounds, last_round;
} Progress;

static void note_round(void *context, const Availability *so_far, bool searches_cuts) {
  assert_false(searches_cuts);
  Progress *progress = context;
  assert_inside(so_far->mean, progress->mean);
  progress->mean = so_far->mean;
  progress->rounds++;
}

static StopReason stop_after_last_round(void *context) {
  const Progress *progress = context;
  return progress->rounds >= progress->last_round ? STOP_INTERRUPT : NOT_STOPPED;
}

TEST(each_round_narrows_the_interval_and_a_stop_keeps_it) {
  Sample sample;
  make_sample(&sample, "f10-35", ROUTES_FIXED);
  Availability full = answer_to(&sample.question, &IN_PROCESS, (Observer){0});
  Progress progress = {interval_between(0, 1), .last_round = 2};
  Runner runner = in_process_runner((Budget){SIZE_MAX, INFINITY, stop_after_last_round, &progress});
  Availability stopped = answer_to(&sample.question, &runner, (Observer){note_round, &progress});
  assert_int_equal(stopped.stop, STOP_INTERRUPT);
  assert_int_equal(progress.rounds, 2);
  assert_same(stopped.mean, progress.mean);
  assert_inside(full.mean, stopped.mean);
  assert_true(stopped.mean.lower > 0 && !interval_is_narrow(stopped.mean, 1e-3));
  availability_release(&full);
  availability_release(&stopped);
  release_sample(&sample);
}

TEST(short_memory_stops_at_the_same_interval_in_any_order) {
  Sample sample;
  make_sample(&sample, "f10-35", ROUTES_FIXED);
  Availability full = answer_to(&sample.question, &IN_PROCESS, (Observer){0});
  for (size_t memory = 1; memory <= 1 << 16; memory *= 16) {
    sample.question.memory = memory;
    Availability here = answer_to(&sample.question, &IN_PROCESS, (Observer){0});
    Availability there = answer_to(&sample.question, &THROUGH_BYTES, (Observer){0});
    assert_int_equal(here.stop, STOP_MEMORY);
    assert_same(here.mean, there.mean);
    assert_inside(full.mean, here.mean);
    assert_inside(full.max, here.max);
    availability_release(&here);
    availability_release(&there);
  }
  availability_release(&full);
  release_sample(&sample);
}

TEST(a_question_comes_back_whole_and_a_truncated_one_is_refused) {
  Sample sample;
  make_sample(&sample, "ecmp", ROUTES_RECOMPUTED);
  sample.question.within = rational_fraction(open_table(sample.topology), 9, 2);
  Bytes bytes = {0}, again = {0};
  encode_question(&sample.question, true, &bytes);
  DecodedQuestion decoded;
  Error error = {0};
  assert_true(decode_question(bytes.items, bytes.count, &decoded, &error));
  encode_question(&decoded.question, true, &again);
  assert_int_equal(again.count, bytes.count);
  assert_memory_equal(again.items, bytes.items, bytes.count);
  assert_int_equal(decoded.question.sources.count, EDGE_SWITCHES - 1);
  decoded_question_release(&decoded);
  assert_false(decode_question(bytes.items, bytes.count - 1, &decoded, &error));
  decoded_question_release(&decoded);
  error_clear(&error);
  RELEASE(bytes);
  RELEASE(again);
  release_sample(&sample);
}

static bool decodes(LossRange range, RiskIndex blamed, size_t pair_count) {
  Arithmetic arithmetic = {0};
  ScenarioResult sent = {0}, received = {0};
  PUSH(sent.pairs, {.range = range});
  PUSH(sent.blames, {.risk = blamed});
  Bytes bytes = {0};
  encode_scenario_result(&sent, &arithmetic, &bytes);
  Error error = {0};
  bool is_valid = decode_scenario_results(&bytes, &(ScenarioJob){.pair_count = pair_count}, 1, 10,
                                          &arithmetic, &received, &error);
  assert_true(!is_valid || (received.pairs.items->range.loss.rounded == range.loss.rounded &&
                            received.pairs.items->range.open.rounded == range.open.rounded));
  error_clear(&error);
  RELEASE(bytes);
  scenario_result_release(&sent);
  scenario_result_release(&received);

  return is_valid;
}

TEST(results_keep_every_bit_and_those_that_do_not_fit_are_refused) {
  LossRange range = {{.rounded = 1.0L / 3}, {.rounded = 1e-4000L}};
  assert_true(decodes(range, 9, 1));
  assert_true(decodes((LossRange){.loss = AMOUNT_ONE}, 0, 1));
  assert_false(decodes(range, 10, 1));
  assert_false(decodes(range, 9, 2));
  assert_false(decodes((LossRange){.loss.rounded = 2}, 9, 1));
}

TEST(a_damaged_answer_is_refused_or_fits_its_question) {
  Sample sample;
  make_sample(&sample, "ecmp", ROUTES_RECOMPUTED);
  sample.question.saving_count = sample.question.cut_count = 2;
  Availability answer = answer_to(&sample.question, &IN_PROCESS, (Observer){0});
  Bytes bytes = {0};
  encode_answer(&answer, &bytes);
  availability_release(&answer);
  size_t refused = 0;
  FOR_EACH (byte, bytes) {
    Error error = {0};
    answer = (Availability){0};
    *byte ^= 0x55;
    refused += !decode_answers(&bytes, &sample.question, 1, &answer, &error);
    *byte ^= 0x55;
    assert_true(answer.worst_source < sample.topology->switches.count && !answer.worst_target);
    FOR_EACH (item, answer.savings)
      assert_true(item->risk < sample.risks.count);
    FOR_EACH (cut, answer.cuts)
      assert_true(cut->probability < rationals_count(answer.rationals));
    error_clear(&error);
    availability_release(&answer);
  }
  assert_true(refused > 0);
  RELEASE(bytes);
  release_sample(&sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_damaged_answer_is_refused_or_fits_its_question),
      cmocka_unit_test(jobs_in_another_order_give_the_same_bits),
      cmocka_unit_test(shares_add_up_to_their_pair),
      cmocka_unit_test(each_round_narrows_the_interval_and_a_stop_keeps_it),
      cmocka_unit_test(short_memory_stops_at_the_same_interval_in_any_order),
      cmocka_unit_test(a_question_comes_back_whole_and_a_truncated_one_is_refused),
      cmocka_unit_test(results_keep_every_bit_and_those_that_do_not_fit_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
