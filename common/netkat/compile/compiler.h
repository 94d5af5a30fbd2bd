// Compiles programs to diagrams. The compiler knows nothing of MPI: it hands the arms of the
// outermost `case`s to a Runner.
#pragma once

#include "common/netkat/compile/options.h"

// Borrows `programs`, and adds to it. The order of the fields is chosen here, so build programs first.
Compiler *compiler_new(Programs *programs, CompilerOptions options);
void compiler_free(Compiler *compiler);

Programs *compiler_programs(const Compiler *compiler);
Diagrams *compiler_diagrams(const Compiler *compiler);
Precision compiler_precision(const Compiler *compiler);
bool compiler_is_baseline(const Compiler *compiler);
CompilerTimes compiler_times(const Compiler *compiler);

// The diagram of `program` that records assignments to the fields in `live` only. Its weights are
// fractions in either precision, and those of a leaf sum to exactly 1.
bool compile_program(Compiler *compiler, Program program, FieldSet live, Fdd *result, Error *error);

// The same, but it hands out no further jobs, and leaves the weights in the compiler's own kind.
bool compile_job(Compiler *compiler, Job job, Fdd *result, Error *error);
