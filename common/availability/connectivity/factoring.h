// Bounds on the loss of one pair, for networks too dense to sweep. It splits the branch that can still lose
// most. The branches that are cut off add up to the lower bound, and the bounds of the rest to the gap.
#pragma once

#include "common/availability/connectivity/branches.h"
#include "common/base/budget.h"

typedef struct {
  double lower, upper;
} LossBounds;

typedef struct {
  double relative, absolute; // the gap may be this part of the lower bound, or this wide
} Tolerance;

typedef struct {
  BranchTree tree;
  VECTOR(struct BranchBounds) branch_bounds; // by branch
  uint8_t *marks;                            // by risk: the detours that have it; 0 between visits
  // If not NULL: by risk, the sum of the pairs' weighted savings. Any upper end may be short by `unexplored`.
  LossBounds *savings;
  double unexplored;
} Factoring;

Factoring factoring_new(const RiskGraph *graph);
void factoring_release(Factoring *factoring);

// The range holds the loss whatever the stop. With NOT_STOPPED it is within the tolerance.
StopReason factor_pair(Factoring *factoring, Edge ends, double weight, Tolerance tolerance,
                       const Budget *budget, LossBounds *loss);
