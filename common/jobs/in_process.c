// What every runner needs, and the runners that need no cluster.
#include "common/jobs/job_kind.h"

static bool never_stop(JobContext *context) {
  (void)context;
  return false;
}

static JobContext context_for(JobRange jobs) {
  return (JobContext){.stats.arms = jobs.count, .at_hand = jobs, .should_stop = never_stop};
}

static void show_nothing(const Runner *runner, const char *text) {
  (void)runner;
  (void)text;
}

char *name_jobs(const JobKind *kind, JobRange jobs) {
  return jobs.count > 1 ? format_string("%ss %zu to %zu", kind->noun, jobs.first + 1, jobs.first + jobs.count)
                        : format_string("%s %zu", kind->noun, jobs.first + 1);
}

bool run_and_merge(const Round *round, JobRange jobs, JobContext *context, Error *error) {
  const JobKind *kind = round->kind;
  if (kind->run_here)
    return kind->run_here(round->state, jobs, context, error);
  Bytes results = {0};
  bool done = kind->run(round->state, jobs, context, &results, error) &&
              kind->merge(round->state, jobs, context, &results, error);
  RELEASE(results);
  return done;
}

static bool run_in_process(const Runner *runner, Round *round, Error *error) {
  (void)runner;
  JobRange all = {0, round->count};
  JobContext context = context_for(all);
  return !all.count || run_and_merge(round, all, &context, error);
}

const Runner IN_PROCESS = {run_in_process, show_nothing};

static bool run_as_worker(const Round *round, void *opened, JobRange jobs, Error *error) {
  const JobKind *kind = round->kind;
  JobContext context = context_for(jobs);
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

static bool run_through_bytes(const Runner *runner, Round *round, Error *error) {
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

const Runner THROUGH_BYTES = {run_through_bytes, show_nothing};
