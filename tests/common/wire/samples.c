#include "tests/common/wire/samples.h"

#include "tests/support/random_program.h"
#include "tests/unit.h"

void compile_sample(Sample *sample) {
  for (size_t i = 0; i < SAMPLE_JOBS; i++) {
    Error error = {0};
    assert_true(compile_job(sample->compiler, sample->jobs[i], &sample->results[i], &error));
  }
}

Sample sample_new(uint64_t seed) {
  Sample sample = {.programs = programs_new()};
  Fields *fields = sample.programs->fields;
  for (uint32_t unused = 100; seed % 3 == 0 && unused < 140; unused++)
    numbered_field(sample.programs, unused);
  Generator generator = {sample.programs, {seed}, 4, 3};
  for (size_t i = 0; i < SAMPLE_JOBS; i++) {
    Program program = random_program(&generator, 3);
    FieldSet dead = i % 2 ? set_of(fields, random_field(&generator)) : NO_FIELDS;
    sample.jobs[i] =
        (Job){program, set_difference(fields, program_facts(sample.programs, program).writes, dead)};
  }
  sample.compiler =
      compiler_new(sample.programs, (CompilerOptions){.precision = seed % 2 ? EXACT : APPROXIMATE});
  compile_sample(&sample);
  return sample;
}

void sample_free(Sample sample) {
  if (sample.compiler)
    compiler_free(sample.compiler);
  programs_free(sample.programs);
}

Bytes sample_batch(const Sample *sample) {
  Encoder *encoder = encoder_new();
  Bytes bytes = {0};
  JobTables tables = {sample->programs, compiler_diagrams(sample->compiler),
                      compiler_precision(sample->compiler)};
  encode_job_batch(encoder, (BatchHeader){7, SAMPLE_JOBS, 1 << 30}, tables, sample->jobs, &bytes);
  encoder_free(encoder);
  return bytes;
}

Bytes sample_reply(const Sample *sample) {
  Encoder *encoder = encoder_new();
  Bytes bytes = {0};
  double seconds[SAMPLE_JOBS] = {0.5, 1, 2, 4};
  Reply reply = {.count = SAMPLE_JOBS, .seconds = seconds, .results = (Fdd *)sample->results};
  encode_reply(encoder, &reply, compiler_diagrams(sample->compiler), &bytes);
  encoder_free(encoder);
  return bytes;
}

bool receive_batch(const Bytes *bytes, Sample *sample, Error *error) {
  *sample = (Sample){.programs = programs_new()};
  Arena arena = {0};
  Batch batch;
  const Job *jobs = NULL;
  if (decode_batch(bytes, &arena, &batch, error) && (batch.jobs || run_failed(error, "it has no jobs")) &&
      field_order_adopt(batch.order, sample->programs->fields, error))
    jobs = decode_jobs(&batch, sample->programs, &arena, error);
  if (jobs) {
    assert_int_equal(batch.header.count, SAMPLE_JOBS);
    memcpy(sample->jobs, jobs, sizeof sample->jobs);
    sample->compiler = compiler_new(
        sample->programs, (CompilerOptions){.precision = batch.precision, .levels = batch.order.levels});
  }
  arena_release(&arena);
  return jobs != NULL;
}
