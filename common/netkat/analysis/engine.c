#include "common/netkat/analysis/engine.h"

#include "common/base/clock.h"

Model engine_build_model(Engine *engine, Programs *programs, const RoutingGraph *graph,
                         const ModelParameters *parameters) {
  double start = clock_seconds();
  Model model = build_model(programs, graph, parameters);
  engine->model_seconds += clock_seconds() - start;
  return model;
}

void engine_release(Engine *engine) {
  switch_jobs_release(&engine->switches);
  *engine = (Engine){0};
}

SwitchJobs *engine_switch_jobs(Engine *engine, const RoutingGraph *graph, Precision precision) {
  SwitchJobs *jobs = &engine->switches;
  if (!jobs->compiler || jobs->compiler->graph != graph ||
      (!engine->is_baseline && jobs->compiler->forwardings.kind != weights_for(precision))) {
    switch_jobs_release(jobs);
    jobs->compiler = switch_compiler_new(graph, weights_for(precision), engine->is_baseline);
  }
  return jobs;
}

Compiler *engine_start(Engine *engine, Programs *programs, Precision precision) {
  engine->compiler_seconds -= clock_seconds();
  return compiler_new(programs, (CompilerOptions){.precision = precision,
                                                  .runner = engine->runner,
                                                  .is_baseline = engine->is_baseline});
}

void engine_finish(Engine *engine, Compiler *compiler) {
  if (!compiler)
    return;
  engine->compiler_seconds += clock_seconds();
  engine->times.merge += compiler_times(compiler).merge;
  engine->times.solve += compiler_times(compiler).solve;
  compiler_free(compiler);
}
