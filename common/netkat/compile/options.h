// How a compiler is set up, and the jobs that it hands out.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/markov/chain.h"
#include "common/netkat/fdd/fdd.h"
#include "common/netkat/lang/program.h"

// One arm of a `case`. Its diagram depends on nothing but the job, the options, and the relative order of
// the numbers and of the levels of the fields that its program mentions.
typedef struct {
  Program program;
  FieldSet live; // the diagram records assignments to these fields only; all are written by the program
} Job;

typedef struct Compiler Compiler;

typedef struct {
  Precision precision;
  const Runner *runner;   // for the arms of the outermost `case`s; NULL compiles them in place
  const uint32_t *levels; // one for each field, as diagrams_new() takes them; NULL lets the compiler choose
  // The paper's method: exact weights, each job on its own, and statements composed from first to last, so
  // that d link flags are drawn as 2^d outcomes.
  bool is_baseline;
  bool is_symbolic; // weights are formulas, which are exact if the precision is; no loop is solved
} CompilerOptions;

static inline WeightKind weights_for(Precision precision) {
  return precision == EXACT ? EXACT_WEIGHTS : ROUNDED_WEIGHTS;
}

// Seconds spent so far, outside jobs, on joining the arms of cases and on exploring and solving loops.
typedef struct {
  double merge, solve;
} CompilerTimes;
