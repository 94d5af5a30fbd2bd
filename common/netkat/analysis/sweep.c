#include "common/netkat/analysis/sweep.h"

#include "common/netkat/analysis/analysis_wire.h"
#include "common/netkat/analysis/study_wire.h"
#include "common/wire/packing.h"

typedef struct {
  DecodedNetwork network; // on a worker
  Study study;            // borrowed on the master
  Engine engine;
  Analysis *analyses; // by task; NULL on a worker
} Sweep;

static Engine engine_for(const Study *study) {
  return (Engine){.runner = &IN_PROCESS, .is_baseline = study->is_baseline};
}

static void encode_sweep(void *state, Bytes *out) { encode_study(&((Sweep *)state)->study, out); }

static void close_sweep(void *state) {
  Sweep *sweep = state;
  engine_release(&sweep->engine);
  study_release(&sweep->study);
  decoded_network_release(&sweep->network);
  free(sweep);
}

static void *open_sweep(const Bytes *input, Error *error) {
  Sweep *sweep = allocate_zeroed(1, sizeof *sweep);
  if (!decode_study(input->items, input->count, &sweep->network, &sweep->study, error)) {
    close_sweep(sweep);
    return NULL;
  }
  sweep->engine = engine_for(&sweep->study);
  return sweep;
}

static bool is_task(const Study *study, size_t task) {
  return task < study_size(study) &&
         total_ingress_count(study->topology, study_parameters(study, task).traffic);
}

static bool run_tasks(Sweep *sweep, JobRange tasks, Analysis *analyses, JobStats *stats, Error *error) {
  Engine *engine = &sweep->engine;
  engine->arms = 0;
  engine->model_seconds = engine->times.merge = engine->times.solve = 0;
  bool done = true;
  for (size_t i = 0; i < tasks.count && done; i++)
    done = is_task(&sweep->study, tasks.first + i)
               ? analyze_task(&sweep->study, tasks.first + i, engine, &analyses[i], error)
               : malformed(error, "the sweep has no such task");
  *stats = (JobStats){engine->arms, engine->model_seconds, engine->times.merge, engine->times.solve};
  return done;
}

static bool run_and_encode(void *state, JobRange tasks, JobContext *context, Bytes *results, Error *error) {
  Sweep *sweep = state;
  Analysis *analyses = allocate_zeroed(tasks.count, sizeof *analyses);
  bool done = run_tasks(sweep, tasks, analyses, &context->stats, error);
  if (done)
    encode_analyses(&sweep->study, analyses, tasks.count, results);
  for (size_t i = 0; i < tasks.count; i++)
    analysis_release(&analyses[i]);
  free(analyses);
  return done;
}

static bool merge_analyses(void *state, JobRange tasks, const JobContext *context, const Bytes *results,
                           Error *error) {
  (void)context;
  Sweep *sweep = state;
  return decode_analyses(&sweep->study, tasks, results, sweep->analyses + tasks.first, error);
}

static bool run_here(void *state, JobRange tasks, JobContext *context, Error *error) {
  Sweep *sweep = state;
  return run_tasks(sweep, tasks, sweep->analyses + tasks.first, &context->stats, error);
}

const JobKind ANALYSIS_JOBS = {
    .name = "analysis-2",
    .noun = "task",
    .encode_input = encode_sweep,
    .open = open_sweep,
    .close = close_sweep,
    .run = run_and_encode,
    .merge = merge_analyses,
    .run_here = run_here,
    // Destinations that are numbered alike tend to lie together, and to share most diagrams.
    .favours_neighbours = true};

bool sweep_study(const Study *study, const Runner *runner, Analysis *analyses, Error *error) {
  Sweep sweep = {.study = *study, engine_for(study), analyses};
  bool done = run_round(runner, &(Round){&ANALYSIS_JOBS, &sweep, .count = study_size(study)}, error);
  engine_release(&sweep.engine);
  return done;
}
