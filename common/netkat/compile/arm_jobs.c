#include "common/netkat/compile/arm_jobs.h"

#include "common/base/footprint.h"
#include "common/netkat/compile/arm_key.h"
#include "common/netkat/compile/arm_wire.h"
#include "common/netkat/compile/context.h"

#include <malloc.h>

// A compiler's tables only grow, and little of what they hold helps the next arm. So a worker takes a new one
// when it has grown by this much, or by this share of its limit.
enum { MOST_KEPT_BYTES = 64 << 20, KEPT_SHARE_OF_LIMIT = 4 };

struct ArmJobs {
  Compiler *compiler;
  size_t first; // the number of the job that the arrays start with
  const Job *arms;
  Fdd *results;
  Encoder *encoder;
  ArmKeys keys;
  // On a worker, which owns its compiler.
  Bytes settings;
  Arena arrays;
  uint64_t resident_when_new, max_memory;
};

static ArmJobs *arm_jobs_new(void) {
  ArmJobs *self = allocate_zeroed(1, sizeof *self);
  self->encoder = encoder_new();
  return self;
}

void arm_jobs_free(ArmJobs *self) {
  if (!self)
    return;
  encoder_free(self->encoder);
  arm_keys_release(&self->keys);
  RELEASE(self->settings);
  arena_release(&self->arrays);
  free(self);
}

void run_arm_jobs(Compiler *compiler, const Job *arms, size_t count, Fdd *results) {
  ArmJobs *self = compiler->arm_jobs = compiler->arm_jobs ? compiler->arm_jobs : arm_jobs_new();
  self->compiler = compiler;
  self->arms = arms;
  self->results = results;
  arm_keys_use(&self->keys, compiler);
  run_round(compiler->options.runner, &(Round){.kind = &ARM_JOBS, .state = self, .count = count},
            &compiler->failure);
}

static void encode_input(void *state, Bytes *out) {
  encode_compiler_settings(((ArmJobs *)state)->compiler, out);
}

static void drop_compiler(ArmJobs *self) {
  if (!self->compiler)
    return;
  Programs *programs = compiler_programs(self->compiler);
  compiler_free(self->compiler);
  programs_free(programs);
  self->compiler = NULL;
}

static bool make_compiler(ArmJobs *self, Error *error) {
  self->resident_when_new = measure_footprint().resident;
  Programs *programs = programs_new();
  self->compiler = decode_compiler_settings(&self->settings, programs, error);
  if (!self->compiler)
    programs_free(programs);
  arm_keys_use(&self->keys, self->compiler);
  return self->compiler != NULL;
}

static void close_worker(void *state) {
  drop_compiler(state);
  arm_jobs_free(state);
}

static void *open_worker(const Bytes *input, Error *error) {
  ArmJobs *self = arm_jobs_new();
  self->settings = (Bytes){copy_array(input->items, input->count, 1), input->count, input->count};
  if (make_compiler(self, error))
    return self;
  close_worker(self);
  return NULL;
}

static bool renew_large_compiler(ArmJobs *self, Error *error) {
  uint64_t share = self->max_memory / KEPT_SHARE_OF_LIMIT;
  uint64_t most = share && share < MOST_KEPT_BYTES ? share : MOST_KEPT_BYTES;
  if (measure_footprint().resident <= self->resident_when_new + most)
    return true;
  drop_compiler(self);
  malloc_trim(0);
  return make_compiler(self, error);
}

static void encode_jobs(void *state, JobRange jobs, Bytes *out) {
  ArmJobs *self = state;
  encode_arms(self->encoder, compiler_programs(self->compiler), self->arms + jobs.first, jobs.count, out);
}

static bool decode_jobs(void *state, JobRange jobs, const Bytes *bytes, Error *error) {
  ArmJobs *self = state;
  arena_release(&self->arrays);
  if (!renew_large_compiler(self, error))
    return false;
  self->first = jobs.first;
  self->arms = decode_arms(bytes, jobs.count, compiler_programs(self->compiler), &self->arrays, error);
  if (self->arms)
    self->results = arena_allocate(&self->arrays, jobs.count * sizeof(Fdd));
  return self->arms != NULL;
}

static bool compile_arms(void *state, JobRange jobs, JobContext *context, Error *error) {
  ArmJobs *self = state;
  self->max_memory = context->budget.memory;
  for (size_t job = jobs.first; job < jobs.first + jobs.count; job++) {
    context->at_hand = (JobRange){job, 1};
    if (!compile_job(self->compiler, self->arms[job - self->first], &self->results[job - self->first], error))
      return false;
  }
  return true;
}

// A cached diagram may be read by a run whose other arms have other fields, so it numbers only its own.
static const Numbering *fields_of(ArmJobs *self, JobRange jobs, const JobContext *context) {
  return context->is_cached ? arm_fields(&self->keys, self->arms[jobs.first - self->first]) : NULL;
}

static bool run(void *state, JobRange jobs, JobContext *context, Bytes *results, Error *error) {
  ArmJobs *self = state;
  if (!compile_arms(self, jobs, context, error))
    return false;
  encode_diagrams(self->encoder, compiler_diagrams(self->compiler), fields_of(self, jobs, context),
                  self->results + (jobs.first - self->first), jobs.count, results);
  return true;
}

static bool merge(void *state, JobRange jobs, const JobContext *context, const Bytes *results, Error *error) {
  ArmJobs *self = state;
  return decode_diagrams(results, compiler_diagrams(self->compiler), fields_of(self, jobs, context),
                         self->results + jobs.first, jobs.count, error);
}

static void encode_key(void *state, size_t job, Bytes *out) {
  ArmJobs *self = state;
  encode_arm_key(&self->keys, self->arms[job], out);
}

const JobKind ARM_JOBS = {.name = "arm",
                          .noun = "job",
                          .phase = "compiling",
                          .next_phase = "solving",
                          .encode_input = encode_input,
                          .open = open_worker,
                          .close = close_worker,
                          .encode_jobs = encode_jobs,
                          .decode_jobs = decode_jobs,
                          .run = run,
                          .merge = merge,
                          .run_here = compile_arms,
                          .encode_key = encode_key};
