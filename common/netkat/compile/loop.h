// `while` and `do`, solved in closed form.
#pragma once

#include "common/netkat/compile/context.h"
#include "common/netkat/fdd/cost_table.h"

// The loop `program`, and then `after`. The result is right for the outputs of `before`, and for those only.
Rest solve_loop(Compiler *compiler, Fdd before, Program program, Rest after);

// For the loop of a trip.
typedef struct {
  CostTable *costs; // NULL, or the body sets its field to the cost of a round, and the result to the mean
  bool has_one_mean_cost; // for all exits together
  Field lacking;          // set if a run reads a field that it cannot do without, and else NO_FIELD
} LoopExtras;

Rest solve_loop_with(Compiler *compiler, Fdd before, Program program, Rest after, LoopExtras *extras);

// Only the chain, in which every run that leaves the loop takes SUCCESS_EXIT. `before` is one action. Returns
// a field that a run lacks, or NO_FIELD.
Field explore_loop(Compiler *compiler, Fdd before, Program program, Rows *rows);
