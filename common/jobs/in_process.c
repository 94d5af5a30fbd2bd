// What every runner needs, and the runner that needs no cluster.
#include "common/jobs/job_kind.h"

JobContext job_context(const Runner *runner, const Round *round, JobRange jobs) {
  JobContext context = {runner->budget, .stats.arms = jobs.count, .at_hand = jobs};
  context.budget.poll = round->may_stop ? context.budget.poll : NULL;
  return context;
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

static bool run_in_process(const Runner *runner, const Round *round, Error *error) {
  JobRange all = {0, round->count};
  JobContext context = job_context(runner, round, all);
  return !all.count || run_and_merge(round, all, &context, error);
}

Runner in_process_runner(Budget budget) { return (Runner){run_in_process, .budget = budget}; }

const Runner IN_PROCESS = {run_in_process, .budget = UNLIMITED};
