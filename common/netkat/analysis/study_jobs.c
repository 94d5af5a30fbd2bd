#include "common/netkat/analysis/study_jobs.h"

#include "common/netkat/analysis/analysis_wire.h"
#include "common/netkat/analysis/study_wire.h"
#include "common/wire/packing.h"

typedef struct {
  DecodedNetwork network; // on a worker
  Study study;            // borrowed on the master
  Engine engine;
  Analysis *analyses; // by task; NULL on a worker
} StudyJobs;

static Engine engine_for(const Study *study) {
  return (Engine){.runner = &IN_PROCESS, .is_baseline = study->is_baseline};
}

static void encode_input(void *state, Bytes *out) { encode_study(&((StudyJobs *)state)->study, out); }

static void close_input(void *state) {
  StudyJobs *jobs = state;
  engine_release(&jobs->engine);
  study_release(&jobs->study);
  decoded_network_release(&jobs->network);
  free(jobs);
}

static void *open_input(const Bytes *input, Error *error) {
  StudyJobs *jobs = allocate_zeroed(1, sizeof *jobs);
  if (!decode_study(input->items, input->count, &jobs->network, &jobs->study, error)) {
    close_input(jobs);
    return NULL;
  }
  jobs->engine = engine_for(&jobs->study);
  return jobs;
}

static bool is_task(const Study *study, size_t task) {
  return task < study_size(study) &&
         total_ingress_count(study->topology, study_parameters(study, task).traffic);
}

static bool run_tasks(StudyJobs *jobs, JobRange tasks, Analysis *analyses, JobStats *stats, Error *error) {
  Engine *engine = &jobs->engine;
  engine->arms = 0;
  engine->model_seconds = engine->times.merge = engine->times.solve = 0;
  bool done = true;
  for (size_t i = 0; i < tasks.count && done; i++)
    done = is_task(&jobs->study, tasks.first + i)
               ? analyze_task(&jobs->study, tasks.first + i, engine, &analyses[i], error)
               : malformed(error, "the study has no such task");
  *stats = (JobStats){engine->arms, engine->model_seconds, engine->times.merge, engine->times.solve};
  return done;
}

static bool run_and_encode(void *state, JobRange tasks, JobContext *context, Bytes *results, Error *error) {
  StudyJobs *jobs = state;
  Analysis *analyses = allocate_zeroed(tasks.count, sizeof *analyses);
  bool done = run_tasks(jobs, tasks, analyses, &context->stats, error);
  if (done)
    encode_analyses(&jobs->study, analyses, tasks.count, results);
  for (size_t i = 0; i < tasks.count; i++)
    analysis_release(&analyses[i]);
  free(analyses);
  return done;
}

static bool merge_analyses(void *state, JobRange tasks, const JobContext *context, const Bytes *results,
                           Error *error) {
  (void)context;
  StudyJobs *jobs = state;
  return decode_analyses(&jobs->study, tasks, results, jobs->analyses + tasks.first, error);
}

static bool run_here(void *state, JobRange tasks, JobContext *context, Error *error) {
  StudyJobs *jobs = state;
  return run_tasks(jobs, tasks, jobs->analyses + tasks.first, &context->stats, error);
}

const JobKind ANALYSIS_JOBS = {
    .name = "analysis-2",
    .noun = "task",
    .encode_input = encode_input,
    .open = open_input,
    .close = close_input,
    .run = run_and_encode,
    .merge = merge_analyses,
    .run_here = run_here,
    // Destinations that are numbered alike tend to lie together, and to share most diagrams.
    .favours_neighbours = true};

bool run_study_jobs(const Study *study, const Runner *runner, Analysis *analyses, Error *error) {
  StudyJobs jobs = {.study = *study, engine_for(study), analyses};
  bool done = run_round(runner, &(Round){&ANALYSIS_JOBS, &jobs, .count = study_size(study)}, error);
  engine_release(&jobs.engine);
  return done;
}
