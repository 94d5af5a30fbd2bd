// What is decoded is what was encoded, and a job gives the same diagram wherever it is compiled.
#include "common/lang/printer.h"
#include "common/wire/notice.h"
#include "tests/common/wire/samples.h"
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
  Bytes batch = sample_batch(master);
  Sample worker;
  Error error = {0};
  assert_true(receive_batch(&batch, &worker, &error));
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
    Arena arena = {0};
    Reply reply;
    Error error = {0};
    assert_true(
        decode_reply(&bytes, SAMPLE_JOBS, compiler_diagrams(master.compiler), &arena, &reply, &error));
    assert_int_equal(reply.count, SAMPLE_JOBS);
    if (memcmp(reply.results, master.results, sizeof master.results) != 0)
      fail_msg("the diagrams differ for seed %lu", seeds.first);
    arena_release(&arena);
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
  encode_diagram(encoder, diagrams, NULL, fdd_leaf(diagrams, outcomes, 2), &bytes);

  Rationals *elsewhere = rationals_new();
  Diagrams *copy = diagrams_new(programs->fields, elsewhere, NULL, 0);
  Fdd root;
  Error error = {0};
  assert_true(decode_diagram(&bytes, copy, NULL, &root, &error));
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

TEST(a_sweep_carries_its_description_texts_and_failure) {
  Arena arena = {0};
  Error error = {0};
  Bytes bytes = {0};
  encode_task_batch((BatchHeader){40, 3, 512}, &(Bytes){(uint8_t *)"a\0b", 3, 0}, &bytes);
  Batch batch;
  assert_true(decode_batch(&bytes, &arena, &batch, &error));
  assert_true(batch.starts_sweep && !batch.jobs);
  assert_true(batch.header.first == 40 && batch.header.count == 3 && batch.header.max_memory == 512);
  assert_int_equal(batch.description_size, 3);
  assert_memory_equal(batch.description, "a\0b", 3);

  Reply reply = {.count = 2,
                 .seconds = (double[]){1, 2},
                 .texts = (char *[]){"", "second"},
                 .arms = (uint64_t[]){5, 6},
                 .failure = {STATUS_BAD_INPUT, "no such switch"}};
  bytes.count = 0;
  encode_reply(NULL, &reply, NULL, &bytes);
  assert_true(decode_reply(&bytes, 3, NULL, &arena, &reply, &error));
  assert_true(reply.count == 2 && reply.arms[1] == 6 && reply.failure.status == STATUS_BAD_INPUT);
  assert_string_equal(reply.texts[1], "second");
  assert_string_equal(reply.failure.message, "no such switch");
  RELEASE(bytes);
  arena_release(&arena);
}

TEST(a_notice_carries_its_host_and_fault) {
  Arena arena = {0};
  Error error = {0};
  Bytes bytes = {0};
  encode_notice((Notice){"node7", 1234, "out of memory"}, &bytes);
  Notice notice;
  assert_true(decode_notice(&bytes, &arena, &notice, &error));
  assert_string_equal(notice.host, "node7");
  assert_string_equal(notice.fault, "out of memory");
  assert_int_equal(notice.peak_bytes, 1234);
  RELEASE(bytes);
  arena_release(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(programs_arrive_as_they_were_sent),
      cmocka_unit_test(a_worker_returns_the_very_diagrams_that_the_master_would_build),
      cmocka_unit_test(weights_of_many_limbs_arrive_exactly),
      cmocka_unit_test(a_sweep_carries_its_description_texts_and_failure),
      cmocka_unit_test(a_notice_carries_its_host_and_fault),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
