#include "common/load/load_jobs.h"

#include "common/load/load_wire.h"

typedef struct {
  LoadJobs jobs; // first, so that this is one too
  DecodedLoad decoded;
} WorkerState;

void load_jobs_init(LoadJobs *jobs, const LoadQuestion *question) {
  load_search_init(&jobs->search, question);
  uint32_t max_failures = jobs->search.scenarios.max_failures;
  findings_init(&jobs->own, question, max_failures);
  findings_init(&jobs->merged, question, max_failures);
}

void load_jobs_release(LoadJobs *jobs) {
  findings_release(&jobs->own);
  findings_release(&jobs->merged);
  load_search_release(&jobs->search);
}

static void encode_input(void *state, Bytes *out) {
  load_question_encode(((LoadJobs *)state)->search.question, out);
}

static void *open_input(const Bytes *input, Error *error) {
  WorkerState *worker = allocate_zeroed(1, sizeof *worker);
  if (!load_question_decode((ProtobufCBinaryData){input->count, input->items}, &worker->decoded, error)) {
    decoded_load_release(&worker->decoded);
    free(worker);
    return NULL;
  }
  load_jobs_init(&worker->jobs, &worker->decoded.question);
  return worker;
}

static void close_input(void *state) {
  WorkerState *worker = state;
  load_jobs_release(&worker->jobs);
  decoded_load_release(&worker->decoded);
  free(worker);
}

// A peak may be that of an earlier job. A cached result still suits its key, which holds the whole question.
static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  LoadJobs *jobs = state;
  if (range.first >= jobs->search.job_count || range.count > jobs->search.job_count - range.first)
    return run_failed(error, "there is no job %zu of this question", range.first + range.count);
  search_jobs(&jobs->search, range, &jobs->own);
  findings_encode(&jobs->own, context->is_cached, results);
  findings_clear(&jobs->own);
  return true;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)range;
  (void)context;
  return findings_merge(&((LoadJobs *)state)->merged, results, error);
}

const JobKind LOAD_JOBS = {.name = "load-4",
                           .noun = "job",
                           .encode_input = encode_input,
                           .open = open_input,
                           .close = close_input,
                           .run = run,
                           .merge = merge};
