// How an analysis gets its compilers: where their jobs run, and what time they take. One engine serves all
// the analyses of a study.
#pragma once

#include "common/netkat/analysis/switch_jobs.h"
#include "common/netkat/compile/compiler.h"
#include "common/netkat/model/model.h"

// Set the first four, and zero the rest.
typedef struct {
  JobRunner *run_jobs; // for the arms of a program's `case`
  void *context;
  const Runner *runner; // for jobs of any other kind
  bool is_baseline;
  uint64_t arms;                          // compiled on this rank, by an engine that has no `run_jobs`
  double model_seconds, compiler_seconds; // the latter is all of the time between start and finish
  CompilerTimes times;
  SwitchJobs switches; // kept from one analysis to the next
} Engine;

void engine_release(Engine *engine);

Model engine_build_model(Engine *engine, Programs *programs, const RoutingGraph *graph,
                         const ModelParameters *parameters);

// With a compiler for this graph and precision.
SwitchJobs *engine_switch_jobs(Engine *engine, const RoutingGraph *graph, Precision precision);

Compiler *engine_start(Engine *engine, Programs *programs, Precision precision);

// Frees the compiler. NULL is allowed.
void engine_finish(Engine *engine, Compiler *compiler);
