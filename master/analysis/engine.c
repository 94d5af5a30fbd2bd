#include "master/analysis/engine.h"

#include "common/base/clock.h"

Model engine_build_model(Engine *engine, Programs *programs, const Topology *topology,
                         const ModelParameters *parameters) {
  double start = clock_seconds();
  RoutingGraph *graph = routing_graph_new(topology);
  Model model = build_model(programs, graph, parameters);
  routing_graph_free(graph);
  engine->model_seconds += clock_seconds() - start;
  return model;
}

Compiler *engine_start(Engine *engine, Programs *programs, Precision precision) {
  engine->compiler_seconds -= clock_seconds();
  return compiler_new(programs, (CompilerOptions){precision, engine->run_jobs, engine->context, NULL});
}

void engine_finish(Engine *engine, Compiler *compiler) {
  if (!compiler)
    return;
  engine->compiler_seconds += clock_seconds();
  engine->times.merge += compiler_times(compiler).merge;
  engine->times.solve += compiler_times(compiler).solve;
  compiler_free(compiler);
}
