// How an analysis gets its compilers: where their jobs run, and what time they take. One engine serves all
// the analyses of a study.
#pragma once

#include "common/netkat/analysis/switch_jobs.h"
#include "common/netkat/compile/compiler.h"
#include "common/netkat/model/model.h"

// Set the first two, and zero the rest.
typedef struct {
  const Runner *runner;
  bool is_baseline;
  uint64_t arms;                          // the switches that have been compiled; a search counts as one
  double model_seconds, compiler_seconds; // the latter is all of the time between start and finish
  CompilerTimes times;
  bool reuses_switches; // many analyses are to come, in which most switches stay the same
  SwitchJobs switches;  // kept from one analysis to the next
} Engine;

void engine_release(Engine *engine);

Model engine_build_model(Engine *engine, Programs *programs, const RoutingGraph *graph,
                         const ModelParameters *parameters);

// With a compiler for this graph and precision.
SwitchJobs *engine_switch_jobs(Engine *engine, const RoutingGraph *graph, Precision precision);

Compiler *engine_start(Engine *engine, Programs *programs, Precision precision);

// Frees the compiler. NULL is allowed.
void engine_finish(Engine *engine, Compiler *compiler);
