#include "tests/common/netkat/wire/samples.h"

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

Bytes sample_input(const Sample *sample) {
  Bytes bytes = {0};
  encode_compiler_settings(sample->compiler, &bytes);
  return bytes;
}

Bytes sample_batch(const Sample *sample) {
  Encoder *encoder = encoder_new();
  Bytes arms = {0};
  Bytes bytes = {0};
  encode_arms(encoder, sample->programs, sample->jobs, SAMPLE_JOBS, &arms);
  encode_batch(
      &(Batch){.part_size = 1, .count = 1, .ranges = &(JobRange){7, SAMPLE_JOBS}, .descriptions = &arms},
      &bytes);
  RELEASE(arms);
  encoder_free(encoder);
  return bytes;
}

Bytes sample_reply(const Sample *sample) {
  Encoder *encoder = encoder_new();
  ReplyPart part = {.jobs = {7, SAMPLE_JOBS}, .seconds = 0.5};
  encode_diagrams(encoder, compiler_diagrams(sample->compiler), NULL, sample->results, SAMPLE_JOBS,
                  &part.results);
  Bytes bytes = {0};
  encode_reply(&(Reply){.parts = &part, .count = 1}, &bytes);
  RELEASE(part.results);
  encoder_free(encoder);
  return bytes;
}

bool receive_batch(const Bytes *input, const Bytes *bytes, Sample *sample, Error *error) {
  *sample = (Sample){.programs = programs_new()};
  sample->compiler = decode_compiler_settings(input, sample->programs, error);
  Arena arena = {0};
  Batch batch;
  const Job *jobs = NULL;
  if (sample->compiler && decode_batch(bytes, &arena, &batch, error))
    jobs = decode_arms(batch.descriptions, batch.ranges->count, sample->programs, &arena, error);
  if (jobs) {
    assert_int_equal(batch.ranges->count, SAMPLE_JOBS);
    memcpy(sample->jobs, jobs, sizeof sample->jobs);
  }
  arena_release(&arena);
  return jobs != NULL;
}

bool receive_reply(const Bytes *bytes, size_t asked, const Sample *master, Fdd *results, Error *error) {
  Arena arena = {0};
  Reply reply;
  bool accepted = decode_reply(bytes, &(JobRange){7, asked}, 1, &arena, &reply, error);
  for (size_t i = 0; accepted && i < reply.count; i++)
    accepted = decode_diagrams(&reply.parts[i].results, compiler_diagrams(master->compiler), NULL,
                               results + (reply.parts[i].jobs.first - 7), reply.parts[i].jobs.count, error);
  arena_release(&arena);
  return accepted;
}
