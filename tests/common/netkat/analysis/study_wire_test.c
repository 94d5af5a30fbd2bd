#include "common/netkat/analysis/analysis_wire.h"
#include "common/netkat/analysis/study_jobs.h"
#include "common/netkat/analysis/study_wire.h"
#include "master/output/report/study_report.h"
#include "tests/support/networks.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

static Study sample_study(const char *network, const char *cost) {
  Study study = {topology_load(network, cost, &(Error){0}), .by_switch = true, .precision = EXACT,
                 .horizon = 2};
  study.graph = routing_graph_new(study.topology);
  PUSH(study.schemes, scheme_named(cost ? "lfa" : "f10-35"));
  PUSH(study.destinations, 1);
  PUSH(study.fails, rational_fraction(open_table(study.topology), 1, 7));
  PUSH(study.bounds, 1);
  PUSH(study.bounds, NO_BOUND);
  study.topology->links.items[2].fail = rational_fraction(open_table(study.topology), 2, 3);
  return study;
}

// A random walk with uneven weights, which some arrivals may not leave by their first link.
static Study with_table(Study study) {
  NextHops hops = {0};
  for (uint32_t link = 0; link < study.topology->links.count; link++) {
    PUSH(hops, {NO_SWITCH, NO_SWITCH, link % 2, link,
                rational_fraction(open_table(study.topology), 1 + link % 3, 1)});
    PUSH(hops, {NO_SWITCH, 3, 0, link, RATIONAL_ONE});
  }
  study.table = next_hop_table_new(study.topology, &hops, open_table(study.topology));
  PUSH(study.schemes, &study.table->scheme);
  return study;
}

static void release_sample(Study *study) {
  study_release(study);
  decoded_network_release(
      &(DecodedNetwork){study->topology, (RoutingGraph *)study->graph, (NextHopTable *)study->table});
}

static char *json_of(const Study *study, const Analysis *analyses) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  Writer *json = json_writer_new(out);
  begin_object(json, NULL);
  (study->asks_resilience ? RESILIENCE_VIEWS : DELIVERY_VIEWS)
      .write_members(&(StudyResult){study, analyses, study->by_switch, &(Formulas){0}, false}, json);
  end_object(json);
  writer_finish(json);
  close_memory_stream(out);
  return text;
}

static char *answer_by(const Runner *runner, const Study *study) {
  Analysis *analyses = allocate_zeroed(study_size(study), sizeof *analyses);
  assert_true(run_study_jobs(study, runner, analyses, &(Error){0}));
  char *text = json_of(study, analyses);
  for (size_t task = 0; task < study_size(study); task++)
    analysis_release(&analyses[task]);
  free(analyses);
  return text;
}

static void assert_same_answers(Study study) {
  char *here = answer_by(&IN_PROCESS, &study);
  char *elsewhere = answer_by(&THROUGH_BYTES, &study);
  assert_string_equal(elsewhere, here);
  free(here);
  free(elsewhere);
  release_sample(&study);
}

TEST(a_decoded_study_gives_the_same_answers) {
  assert_same_answers(sample_study("abfattree:4", NULL));
  assert_same_answers(with_table(sample_study("examples/abilene.dot", "km")));

  Study anycast = with_table(sample_study("examples/abilene.dot", "km"));
  anycast.is_anycast = true;
  anycast.precision = APPROXIMATE;
  PUSH(anycast.destinations, 6);
  PUSH(anycast.sources, 3);
  PUSH(anycast.sources, 9);
  assert_same_answers(anycast);

  Study resilience = with_table(sample_study("abfattree:4", NULL));
  resilience.asks_resilience = true;
  assert_same_answers(resilience);
}

TEST(a_task_counts_an_arm_for_each_switch_but_the_destination) {
  Study study = sample_study("abfattree:4", NULL);
  Bytes input = {0};
  Bytes results = {0};
  encode_study(&study, &input);
  JobContext context = {0};
  void *copy = ANALYSIS_JOBS.open(&input, &(Error){0});
  assert_true(ANALYSIS_JOBS.run(copy, (JobRange){0, 2}, &context, &results, &(Error){0}));
  assert_int_equal(context.stats.arms, 2 * (study.topology->switches.count - 1));
  ANALYSIS_JOBS.close(copy);
  RELEASE(input);
  RELEASE(results);
  release_sample(&study);
}

TEST(a_damaged_description_is_refused_or_still_runs) {
  Study study = with_table(sample_study("abfattree:2", NULL));
  Bytes description = {0};
  encode_study(&study, &description);
  size_t refused = 0;
  for (size_t bit = 0; bit < 8 * description.count; bit++) {
    description.items[bit / 8] ^= 1 << bit % 8;
    Error error = {0};
    Bytes results = {0};
    void *copy = ANALYSIS_JOBS.open(&description, &error);
    bool has_run = copy && ANALYSIS_JOBS.run(copy, (JobRange){1, 2}, &(JobContext){0}, &results, &error);
    assert_int_equal(error.status, has_run ? STATUS_OK : STATUS_RUN_FAILED);
    refused += !has_run;
    if (copy)
      ANALYSIS_JOBS.close(copy);
    RELEASE(results);
    error_clear(&error);
    description.items[bit / 8] ^= 1 << bit % 8;
  }
  assert_true(refused > description.count);
  RELEASE(description);
  release_sample(&study);
}

static void damage_results(bool asks_resilience) {
  Study study = sample_study("abfattree:2", NULL);
  study.asks_resilience = asks_resilience;
  study.bounds.count = 1;
  Analysis analysis = {0};
  assert_true(run_study_jobs(&study, &IN_PROCESS, &analysis, &(Error){0}));
  Bytes bytes = {0};
  encode_analyses(&study, &analysis, 1, &bytes);
  analysis_release(&analysis);
  size_t refused = 0;
  for (size_t bit = 0; bit < 8 * bytes.count; bit++) {
    bytes.items[bit / 8] ^= 1 << bit % 8;
    Error error = {0};
    if (decode_analyses(&study, (JobRange){0, 1}, &bytes, &analysis, &error))
      free(json_of(&study, &analysis));
    refused += error.status == STATUS_RUN_FAILED;
    analysis_release(&analysis);
    error_clear(&error);
    bytes.items[bit / 8] ^= 1 << bit % 8;
  }
  assert_true(refused > bytes.count);
  RELEASE(bytes);
  release_sample(&study);
}

TEST(a_damaged_result_is_refused_or_can_be_reported) {
  damage_results(false);
  damage_results(true);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_decoded_study_gives_the_same_answers),
      cmocka_unit_test(a_task_counts_an_arm_for_each_switch_but_the_destination),
      cmocka_unit_test(a_damaged_description_is_refused_or_still_runs),
      cmocka_unit_test(a_damaged_result_is_refused_or_can_be_reported),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
