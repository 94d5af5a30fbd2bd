#include "common/load/load_jobs.h"

#include "common/jobs/kinds.h"
#include "common/load/load_wire.h"

static void encode_input(void *state, Bytes *out) {
  load_question_encode(((LoadJobs *)state)->search.question, out);
}

static void *open_input(const Bytes *input, Error *error) {
  LoadJobs *jobs = allocate_zeroed(1, sizeof *jobs);
  if (!load_question_decode(input, &jobs->decoded, error)) {
    load_question_release(&jobs->decoded);
    free(jobs);
    return NULL;
  }
  load_search_init(&jobs->search, &jobs->decoded);
  return jobs;
}

static void close_input(void *state) {
  LoadJobs *jobs = state;
  load_search_release(&jobs->search);
  load_question_release(&jobs->decoded);
  free(jobs);
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)context;
  LoadSearch *search = &((LoadJobs *)state)->search;
  if (range.first >= search->job_count || range.count > search->job_count - range.first)
    return run_failed(error, "there is no job %zu of this question", range.first + range.count);
  Findings findings;
  findings_init(&findings, search->question, search->scenarios.max_failures);
  search_jobs(search, range, &findings);
  findings_encode(&findings, results);
  findings_release(&findings);
  return true;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)range;
  (void)context;
  Findings *merged = &((LoadJobs *)state)->merged;
  Findings findings;
  findings_init(&findings, merged->question, merged->max_failures);
  bool ok = findings_decode(results, &findings, error);
  if (ok)
    findings_merge(merged, &findings);
  findings_release(&findings);
  return ok;
}

const JobKind LOAD_JOBS = {.name = "load",
                           .noun = "job",
                           .encode_input = encode_input,
                           .open = open_input,
                           .close = close_input,
                           .run = run,
                           .merge = merge};
