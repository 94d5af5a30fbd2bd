// A runner that does a round as a worker would: through every encoder, and last range first.
#pragma once

#include "common/jobs/job_kind.h"

static inline bool run_as_worker(const Round *round, void *opened, JobRange jobs, Error *error) {
  const JobKind *kind = round->kind;
  JobContext context = job_context(&IN_PROCESS, round, jobs);
  Bytes description = {0};
  Bytes results = {0};
  if (kind->encode_jobs)
    kind->encode_jobs(round->state, jobs, &description);
  bool done = (!kind->decode_jobs || kind->decode_jobs(opened, jobs, &description, error)) &&
              kind->run(opened, jobs, &context, &results, error) &&
              kind->merge(round->state, jobs, &context, &results, error);
  RELEASE(description);
  RELEASE(results);
  return done;
}

static inline bool run_through_bytes(const Runner *runner, const Round *round, Error *error) {
  (void)runner;
  Bytes input = {0};
  round->kind->encode_input(round->state, &input);
  void *opened = round->kind->open(&input, error);
  RELEASE(input);
  if (!opened)
    return false;
  bool done = true;
  for (size_t left = round->count, size = 1; done && left; size++) {
    size_t count = size < left ? size : left;
    left -= count;
    done = run_as_worker(round, opened, (JobRange){left, count}, error);
  }
  round->kind->close(opened);
  return done;
}

static const Runner THROUGH_BYTES = {run_through_bytes, .budget = UNLIMITED};
