// How an analysis gets its compilers: where their jobs run, and what time they take.
#pragma once

#include "common/compile/compiler.h"
#include "common/routing/model.h"

// Set the first two, and zero the rest.
typedef struct {
  JobRunner *run_jobs;
  void *context;
  double model_seconds, compiler_seconds; // the latter is all of the time between start and finish
  CompilerTimes times;
} Engine;

Model engine_build_model(Engine *engine, Programs *programs, const Topology *topology,
                         const ModelParameters *parameters);

Compiler *engine_start(Engine *engine, Programs *programs, Precision precision);

// Frees the compiler. NULL is allowed.
void engine_finish(Engine *engine, Compiler *compiler);
