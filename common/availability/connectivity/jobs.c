#include "common/availability/connectivity/jobs.h"

#include "common/availability/connectivity/order.h"
#include "common/availability/connectivity/savings.h"
#include "common/availability/question_wire.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"

#include <math.h>
#include <string.h>

void jobs_init(ConnectivityJobs *jobs, const AvailabilityQuestion *question, const Runner *runner) {
  *jobs = (ConnectivityJobs){.runner = runner};
  workspace_init(&jobs->workspace, question);
}

void jobs_release(ConnectivityJobs *jobs) {
  workspace_release(&jobs->workspace);
  RELEASE(jobs->results);
  arena_release(&jobs->arena);
}

bool run_plan(ConnectivityJobs *jobs, ConnectivityRound *plan, size_t job_count, Error *error) {
  jobs->plan = plan;
  jobs->method = plan->method;
  arena_release(&jobs->arena);
  JobResult **results = memset(RESERVE(jobs->results, job_count), 0, job_count * sizeof(JobResult *));
  jobs->results.count = 0;
  Round round = {&CONNECTIVITY_JOBS, jobs, job_count, .has_same_input = jobs->has_run, .may_stop = true};
  jobs->has_run = true;
  if (!run_round(jobs->runner, &round, error))
    return false;
  jobs->stop = NOT_STOPPED;
  for (size_t job = 0; job < job_count; job++) {
    StopReason stop = results[job] ? results[job]->stop : STOP_CANCELLED;
    jobs->stop = stop > jobs->stop ? stop : jobs->stop;
    if (results[job])
      results[jobs->results.count++] = results[job];
  }
  return true;
}

typedef struct {
  ConnectivityJobs jobs; // first, so that a worker's state is one too
  DecodedQuestion decoded;
} WorkerJobs;

static void encode_input(void *state, Bytes *out) {
  encode_question(((ConnectivityJobs *)state)->workspace.question, true, out);
}

static void *open_input(const Bytes *input, Error *error) {
  WorkerJobs *worker = allocate(1, sizeof *worker);
  if (!decode_question(input->items, input->count, &worker->decoded, error)) {
    decoded_question_release(&worker->decoded);
    free(worker);
    return NULL;
  }
  jobs_init(&worker->jobs, &worker->decoded.question, NULL);
  return worker;
}

static void close_input(void *state) {
  WorkerJobs *worker = state;
  jobs_release(&worker->jobs);
  decoded_question_release(&worker->decoded);
  free(worker);
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  ConnectivityRound plan = *((ConnectivityJobs *)state)->plan;
  if (plan.method == METHOD_FACTOR) {
    size_t first = range.first * plan.cells_per_job, count = range.count * plan.cells_per_job;
    plan.first_job = (uint32_t)range.first;
    plan.cells += first;
    plan.weights += first;
    plan.n_cells = plan.n_weights = count < plan.n_cells - first ? count : plan.n_cells - first;
  }
  pack_message(&plan.base, out);
}

static bool is_sound_plan(const Workspace *workspace, const ConnectivityRound *plan, JobRange range) {
  size_t end = range.first + range.count;
  if (plan->method == METHOD_SWEEP)
    return is_order(&workspace->graph, plan->order, plan->n_order) &&
           end <= row_batch_count(workspace) + saving_batch_count(workspace->question);
  if (plan->method == METHOD_FACTOR)
    return plan->first_job == range.first && plan->n_weights == plan->n_cells &&
           (range.count - 1) * plan->cells_per_job < plan->n_cells &&
           are_below(plan->cells, plan->n_cells, cell_count(&workspace->pairs));
  return plan->method == METHOD_ORDER;
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  ConnectivityJobs *jobs = state;
  arena_release(&jobs->arena);
  jobs->plan =
      unpack_message(&pnk__connectivity_plan__descriptor, bytes->items, bytes->count, &jobs->arena, error);
  return jobs->plan && (is_sound_plan(&jobs->workspace, jobs->plan, range) ||
                        malformed(error, "a plan does not fit its network"));
}

static void run_range(ConnectivityJobs *jobs, JobRange range, JobContext *context, JobResult **results,
                      Arena *arena) {
  Budget budget = budget_for(jobs->workspace.question, context->budget);
  budget.steps = jobs->plan->most_steps;
  for (size_t i = 0; i < range.count; i++)
    results[i] = run_job(&jobs->workspace, jobs->plan, range.first + i, &budget, arena);
}

static bool run_here(void *state, JobRange range, JobContext *context, Error *error) {
  (void)error;
  ConnectivityJobs *jobs = state;
  run_range(jobs, range, context, jobs->results.items + range.first, &jobs->arena);
  return true;
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *out, Error *error) {
  (void)error;
  Arena arena = {0};
  Pnk__ConnectivityResults results = PNK__CONNECTIVITY_RESULTS__INIT;
  results.n_jobs = range.count;
  results.jobs = arena_allocate(&arena, range.count * sizeof(JobResult *));
  run_range(state, range, context, results.jobs, &arena);
  pack_message(&results.base, out);
  arena_release(&arena);
  return true;
}

static bool are_sound_bounds(const Pnk__ConnectivityRanges *bounds, size_t subject_count, bool is_exact) {
  size_t count = bounds->n_subjects, ranges = is_exact ? 0 : count;
  NumberUnpacker fractions = {.message = bounds->fractions};
  bool is_sound = bounds->n_lower == ranges && bounds->n_upper == ranges &&
                  are_below(bounds->subjects, count, subject_count);
  for (size_t i = 0; is_sound && i < count; i++)
    is_sound = is_exact ? unpack_fraction(&fractions) != NULL : isfinite(bounds->lower[i] + bounds->upper[i]);
  return is_sound;
}

static bool is_sound_result(const ConnectivityJobs *jobs, const JobResult *result) {
  const Workspace *workspace = &jobs->workspace;
  bool is_stopped = is_called_off(result->stop);
  return result->stop <= STOP_INTERRUPT && result->size >= 0 && result->dropped >= 0 &&
         result->dropped_if_up >= 0 &&
         are_sound_bounds(result->losses, cell_count(&workspace->pairs), jobs->plan->is_exact) &&
         are_sound_bounds(result->savings, workspace->graph.chances.count, jobs->plan->is_exact) &&
         (jobs->plan->method != METHOD_ORDER || is_stopped ||
          is_order(&workspace->graph, result->order, result->n_order));
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *bytes, Error *error) {
  (void)context;
  ConnectivityJobs *jobs = state;
  const Pnk__ConnectivityResults *results =
      unpack_message(&pnk__connectivity_results__descriptor, bytes->items, bytes->count, &jobs->arena, error);
  if (!results)
    return false;
  bool is_sound = results->n_jobs == range.count;
  for (size_t i = 0; is_sound && i < range.count; i++)
    is_sound = is_sound_result(jobs, results->jobs[i]);
  if (!is_sound)
    return malformed(error, "a result does not fit its job");
  memcpy(jobs->results.items + range.first, results->jobs, range.count * sizeof(JobResult *));
  return true;
}

const JobKind CONNECTIVITY_JOBS = {
    .name = "connectivity-3",
    .noun = "job",
    .encode_input = encode_input,
    .open = open_input,
    .close = close_input,
    .encode_jobs = encode_jobs,
    .decode_jobs = decode_jobs,
    .run = run,
    .merge = merge,
    .run_here = run_here,
};
