#include "master/analysis/study_wire.h"
#include "master/network/network.h"
#include "tests/unit.h"

static Study sample_study(const char *network, const char *cost) {
  Study study = {topology_load(network, cost, &(Error){0}), .by_switch = true, .precision = EXACT,
                 .horizon = 2};
  PUSH(study.schemes, (uint32_t)(scheme_named(cost ? "lfa" : "f10-35") - SCHEMES));
  PUSH(study.destinations, 1);
  PUSH(study.fails, rational_fraction(study.topology->rationals, 1, 7));
  PUSH(study.bounds, 1);
  PUSH(study.bounds, NO_BOUND);
  study.topology->links.items[2].fail = rational_fraction(study.topology->rationals, 2, 3);
  return study;
}

static void assert_same_answers(Study study) {
  Bytes description = {0};
  encode_study(&study, &description);
  Error error = {0};
  void *copy = STUDY_SWEEP.open(description.items, description.count, &error);
  assert_non_null(copy);
  uint64_t jobs = 0;
  for (size_t task = 0; task < study_size(&study); task++) {
    Json *expected = study_answer(&study, task, &(Engine){0}, &error);
    char *text = STUDY_SWEEP.run(copy, task, &jobs, &error);
    assert_string_equal(text, json_text(expected));
    free(text);
    json_free(expected);
  }
  assert_int_equal(jobs, study_size(&study) * (study.topology->switches.count - 1));
  STUDY_SWEEP.close(copy);
  RELEASE(description);
  study_release(&study);
}

TEST(a_decoded_study_gives_the_same_answers) {
  assert_same_answers(sample_study("abfattree:4", NULL));
  assert_same_answers(sample_study("examples/abilene.dot", "km"));
}

TEST(a_damaged_description_is_refused_or_still_runs) {
  Study study = sample_study("abfattree:2", NULL);
  Bytes description = {0};
  encode_study(&study, &description);
  size_t refused = 0;
  for (size_t bit = 0; bit < 8 * description.count; bit++) {
    description.items[bit / 8] ^= 1 << bit % 8;
    Error error = {0};
    uint64_t jobs = 0;
    void *copy = STUDY_SWEEP.open(description.items, description.count, &error);
    char *text = copy ? STUDY_SWEEP.run(copy, 0, &jobs, &error) : NULL;
    assert_int_equal(error.status, text ? STATUS_OK : STATUS_RUN_FAILED);
    refused += !text;
    free(text);
    if (copy)
      STUDY_SWEEP.close(copy);
    error_clear(&error);
    description.items[bit / 8] ^= 1 << bit % 8;
  }
  assert_true(refused > description.count);
  RELEASE(description);
  study_release(&study);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_decoded_study_gives_the_same_answers),
      cmocka_unit_test(a_damaged_description_is_refused_or_still_runs),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
