// What is decoded is what was encoded, and a job gives the same diagram wherever it is compiled.
#include "common/jobs/notice.h"
#include "common/netkat/lang/printer.h"
#include "tests/common/netkat/wire/samples.h"
#include "tests/support/random.h"
#include "tests/unit.h"

static char *describe_jobs(const Sample *sample) {
  char *text;
  size_t size;
  Printer printer = {.programs = sample->programs, .out = open_memstream(&text, &size)};
  for (size_t i = 0; i < SAMPLE_JOBS; i++) {
    print_program(&printer, sample->jobs[i].program);
    FOR_EACH_FIELD (field, sample->programs->fields, sample->jobs[i].live)
      fprintf(printer.out, " live:%s", field_name(sample->programs->fields, field));
  }
  fclose(printer.out);
  printer_release(&printer);
  return text;
}

static Sample ship(const Sample *master) {
  Bytes input = sample_input(master);
  Bytes batch = sample_batch(master);
  Sample worker;
  Error error = {0};
  assert_true(receive_batch(&input, &batch, &worker, &error));
  RELEASE(input);
  RELEASE(batch);
  return worker;
}

TEST(programs_arrive_as_they_were_sent) {
  for (Seeds seeds = seeds_to_try(500); seeds.first < seeds.end; seeds.first++) {
    Sample master = sample_new(seeds.first);
    Sample worker = ship(&master);
    char *sent = describe_jobs(&master);
    char *received = describe_jobs(&worker);
    assert_string_equal(received, sent);
    assert_int_equal(compiler_precision(worker.compiler), compiler_precision(master.compiler));
    free(sent);
    free(received);
    sample_free(master);
    sample_free(worker);
  }
}

// Diagrams are hash-consed, so equal handles mean equal nodes, actions and weights.
TEST(a_worker_returns_the_very_diagrams_that_the_master_would_build) {
  for (Seeds seeds = seeds_to_try(1000); seeds.first < seeds.end; seeds.first++) {
    Sample master = sample_new(seeds.first);
    Sample worker = ship(&master);
    compile_sample(&worker);
    Bytes bytes = sample_reply(&worker);
    Fdd results[SAMPLE_JOBS] = {0};
    assert_true(receive_reply(&bytes, SAMPLE_JOBS, &master, results, &(Error){0}));
    if (memcmp(results, master.results, sizeof results) != 0)
      fail_msg("the diagrams differ for seed %lu", seeds.first);
    RELEASE(bytes);
    sample_free(master);
    sample_free(worker);
  }
}

TEST(weights_of_many_limbs_arrive_exactly) {
  Programs *programs = programs_new();
  Diagrams *diagrams = diagrams_new(programs->fields, programs->rationals, NULL, 0);
  Rational tiny = RATIONAL_ONE;
  for (int i = 0; i < 300; i++)
    tiny = rational_multiply(programs->rationals, tiny, rational_fraction(programs->rationals, 7, 1000003));
  Outcome outcomes[] = {{ACTION_DROP, tiny},
                        {ACTION_IDENTITY, rational_complement(programs->rationals, tiny)}};
  Encoder *encoder = encoder_new();
  Bytes bytes = {0};
  encode_diagrams(encoder, diagrams, NULL, &(Fdd){fdd_leaf(diagrams, outcomes, 2)}, 1, &bytes);

  Rationals *elsewhere = rationals_new();
  Diagrams *copy = diagrams_new(programs->fields, elsewhere, NULL, 0);
  Fdd root;
  Error error = {0};
  assert_true(decode_diagrams(&bytes, copy, NULL, &root, 1, &error));
  for (size_t i = 0; i < 2; i++)
    assert_true(mpq_equal(rational_value(elsewhere, leaf_outcomes(fdd_node(copy, root))[i].weight),
                          rational_value(programs->rationals, outcomes[i].weight)));
  RELEASE(bytes);
  encoder_free(encoder);
  diagrams_free(copy);
  diagrams_free(diagrams);
  rationals_free(elsewhere);
  programs_free(programs);
}

TEST(a_batch_and_its_reply_carry_ranges_results_and_a_failure) {
  Arena arena = {0};
  Error error = {0};
  Bytes bytes = {0};
  JobRange ranges[] = {{40, 3}, {7, 2}};
  Bytes texts[] = {{(uint8_t *)"a\0b", 3, 0}, {0}};
  encode_batch(&(Batch){5, 2, true, false, false, 512, 2, ranges, texts}, &bytes);
  Batch batch;
  assert_true(decode_batch(&bytes, &arena, &batch, &error));
  assert_true(batch.kind == 5 && batch.part_size == 2 && batch.is_cached && !batch.may_stop);
  assert_true(batch.max_memory == 512 && batch.count == 2);
  assert_memory_equal(batch.ranges, ranges, sizeof ranges);
  assert_true(batch.descriptions[0].count == 3 && batch.descriptions[1].count == 0);
  assert_memory_equal(batch.descriptions[0].items, "a\0b", 3);

  ReplyPart parts[] = {{{40, 2}, texts[1], 1, {.arms = 5}},
                       {{42, 1}, texts[0], 2, {6, .solve_seconds = 0.5}}};
  Reply reply = {parts, 2, {STATUS_BAD_INPUT, "no such switch"}, .failed_job = 8};
  bytes.count = 0;
  encode_reply(&reply, &bytes);
  assert_true(decode_reply(&bytes, ranges, 2, &arena, &reply, &error));
  assert_true(reply.count == 2 && reply.parts[1].jobs.first == 42 && reply.parts[1].seconds == 2);
  assert_true(reply.parts[1].stats.arms == 6 && reply.parts[1].stats.solve_seconds == 0.5);
  assert_memory_equal(reply.parts[1].results.items, "a\0b", 3);
  assert_true(reply.failure.status == STATUS_BAD_INPUT && reply.failed_job == 8);
  assert_string_equal(reply.failure.message, "no such switch");
  RELEASE(bytes);
  arena_release(&arena);
}

TEST(a_notice_carries_its_host_and_fault) {
  Arena arena = {0};
  Error error = {0};
  Bytes bytes = {0};
  encode_notice((Notice){"node7", 1234, "out of memory", true}, &bytes);
  Notice notice;
  assert_true(decode_notice(&bytes, &arena, &notice, &error));
  assert_string_equal(notice.host, "node7");
  assert_string_equal(notice.fault, "out of memory");
  assert_true(notice.is_out_of_memory);
  assert_int_equal(notice.peak_bytes, 1234);
  RELEASE(bytes);
  arena_release(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(programs_arrive_as_they_were_sent),
      cmocka_unit_test(a_worker_returns_the_very_diagrams_that_the_master_would_build),
      cmocka_unit_test(weights_of_many_limbs_arrive_exactly),
      cmocka_unit_test(a_batch_and_its_reply_carry_ranges_results_and_a_failure),
      cmocka_unit_test(a_notice_carries_its_host_and_fault),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
