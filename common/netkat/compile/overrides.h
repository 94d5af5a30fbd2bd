// Runs of `if`s in which the last that holds has the last word, as in a list of rules that is read to its
// end:
//
//   if a=1 then x<-1 else skip; if b=1 then x<-2 else skip    is    case b=1 then x<-2 else case a=1 then
//   x<-1 else skip
//
// As a sequence, n of them take cubic time. As a case they take about linear time, if later fields are tested
// first.
#pragma once

#include "common/netkat/lang/program.h"

// How many of the statements, from the first on, make such a run. 0 if they are too few to matter. None of
// them reads a field in `flags`: an `if` that tallies one flag lets it be summed out, and a case of all would
// not.
size_t overriding_run(const Programs *programs, const Program *statements, size_t count, FieldSet flags);

Program run_as_case(Programs *programs, const Program *statements, size_t count);
