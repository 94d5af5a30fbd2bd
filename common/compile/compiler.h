// Compiles programs to diagrams. The compiler knows nothing of MPI: it hands the arms of the
// outermost `case`s to a function that it is given.
#pragma once

#include "common/fdd/fdd.h"
#include "common/lang/program.h"
#include "common/markov/chain.h"

// A job's diagram depends on nothing but the job, the precision, and the relative order of the
// numbers and of the levels of the fields that its program mentions.
typedef struct {
  Program program;
  FieldSet live; // the diagram records assignments to these fields only; all are written by the program
} Job;

typedef struct Compiler Compiler;

// Fills in a diagram of compiler_diagrams() for each job, through compile_job() here or elsewhere.
typedef bool JobRunner(void *context, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                       Error *error);

typedef struct {
  Precision precision;
  JobRunner *run_jobs; // NULL compiles the arms in place
  void *context;
  const uint32_t *levels; // one for each field, as diagrams_new() takes them; NULL lets the compiler choose
} CompilerOptions;

// Borrows `programs`, and adds to it. The order of the fields is chosen here, so build programs first.
Compiler *compiler_new(Programs *programs, CompilerOptions options);
void compiler_free(Compiler *compiler);

Programs *compiler_programs(const Compiler *compiler);
Diagrams *compiler_diagrams(const Compiler *compiler);
Precision compiler_precision(const Compiler *compiler);

// Seconds spent so far, outside jobs, on joining the arms of cases and on exploring and solving loops.
typedef struct {
  double merge, solve;
} CompilerTimes;
CompilerTimes compiler_times(const Compiler *compiler);

// The diagram of `program` that records assignments to the fields in `live` only.
bool compile_program(Compiler *compiler, Program program, FieldSet live, Fdd *result, Error *error);

// The same, but never hands out further jobs.
bool compile_job(Compiler *compiler, Job job, Fdd *result, Error *error);

// Asks how often the body of a program's first loop runs, for an input drawn uniformly from `inputs`.
typedef struct {
  const Bindings *inputs; // each gives every field that the program reads
  size_t input_count;
  size_t horizon;
  StepCounts counts; // the answer; a run succeeds if its packet is not dropped
} RoundCount;

// The program must be a sequence with exactly one loop, which `var`s alone may enclose.
bool compile_counting_rounds(Compiler *compiler, Program program, FieldSet live, Fdd *result,
                             RoundCount *rounds, Error *error);
