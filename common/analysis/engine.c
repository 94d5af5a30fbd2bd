#include "common/analysis/engine.h"

#include "common/base/clock.h"

Model engine_build_model(Engine *engine, Programs *programs, const RoutingGraph *graph,
                         const ModelParameters *parameters) {
  double start = clock_seconds();
  Model model = build_model(programs, graph, parameters);
  engine->model_seconds += clock_seconds() - start;
  return model;
}

void engine_release(Engine *engine) { *engine = (Engine){0}; }

static bool run_jobs_here(void *engine, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                          Error *error) {
  ((Engine *)engine)->arms += count;
  for (size_t i = 0; i < count; i++)
    if (!compile_job(compiler, jobs[i], &results[i], error))
      return false;
  return true;
}

Compiler *engine_start(Engine *engine, Programs *programs, Precision precision) {
  engine->compiler_seconds -= clock_seconds();
  return compiler_new(programs,
                      (CompilerOptions){.precision = precision,
                                        .run_jobs = engine->run_jobs ? engine->run_jobs : run_jobs_here,
                                        .context = engine->run_jobs ? engine->context : engine});
}

void engine_finish(Engine *engine, Compiler *compiler) {
  if (!compiler)
    return;
  engine->compiler_seconds += clock_seconds();
  engine->times.merge += compiler_times(compiler).merge;
  engine->times.solve += compiler_times(compiler).solve;
  compiler_free(compiler);
}
