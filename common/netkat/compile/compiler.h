// Compiles programs to diagrams. The compiler knows nothing of MPI: it hands the arms of the
// outermost `case`s to a Runner.
#pragma once

#include "common/netkat/compile/options.h"
#include "common/netkat/compile/trip.h"

// Borrows `programs`, and adds to it. The order of the fields is chosen here, so build programs first.
Compiler *compiler_new(Programs *programs, CompilerOptions options);
void compiler_free(Compiler *compiler);

Programs *compiler_programs(const Compiler *compiler);
Diagrams *compiler_diagrams(const Compiler *compiler);
Precision compiler_precision(const Compiler *compiler);
bool compiler_is_baseline(const Compiler *compiler);
CompilerTimes compiler_times(const Compiler *compiler);

// The diagram of `program` that records assignments to the fields in `live` only. Its weights are
// fractions in either precision, and those of a leaf sum to exactly 1. It has no costs.
bool compile_program(Compiler *compiler, Program program, FieldSet live, Fdd *result, Error *error);

// The same with costs. Each action but drop sets the trip's field for them, to the mean of its runs.
bool compile_trip(Compiler *compiler, Trip *trip, Fdd *result, Error *error);

// The same for one packet, with one mean for all actions. It explores only what the packet reaches. Where a
// run reads a field that the packet lacks, the diagram tests that field, or else `lacking` names it.
bool follow_trip(Compiler *compiler, Trip *trip, Bindings packet, Fdd *result, Field *lacking, Error *error);

// The packet's chain, unsolved, with the compiler's weights. It starts in state 0.
bool explore_trip(Compiler *compiler, const Trip *trip, Bindings packet, Rows *rows, Field *lacking,
                  Error *error);

// As compile_program(), but it hands out no further jobs, and leaves the weights in the compiler's own kind.
bool compile_job(Compiler *compiler, Job job, Fdd *result, Error *error);
