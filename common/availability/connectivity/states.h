// The states of a sweep, level by level, and the arcs between them. A state says all that the steps so far
// mean for those to come: which vertices of the frontier are down, which are connected, and the bits. The
// connected ones form blocks, numbered from 1 by their first slot.
//
// No state knows of a source or a target, so one set of them serves every pair.
#pragma once

#include "common/availability/connectivity/steps.h"
#include "common/base/budget.h"

enum { IF_UP, IF_DOWN };

typedef struct {
  uint32_t next[2]; // in the next level, as the step's risk is up or down; NO_HANDLE if that was dropped
  uint8_t blocks;
  uint8_t newest; // after a vertex's step: its block, or 0 if it is down
  // What the arc IF_UP does to the blocks. If both are set, `high` joins `low`. If only `low` is, a new block
  // gets that number.
  uint8_t low, high;
} FrontierState;

typedef VECTOR(FrontierState) FrontierStates;

typedef struct {
  double threshold; // a state less likely than this is dropped
  bool for_savings; // also weigh a state by how likely it would be if any one risk never failed
} Pruning;

typedef struct {
  SweepSteps steps;
  VECTOR(FrontierStates) levels; // one more than the steps: level i comes before step i
  double size;                   // in states
  double dropped;                // the probability of the scenarios that reach a dropped state
  double dropped_if_up; // the sum over risks of its probability times that of `dropped`, given that it is up
} Sweep;

// Unless it is done, only `size` and the steps have a meaning.
StopReason sweep_build(Sweep *sweep, const RiskGraph *graph, const Handles *order, Pruning pruning,
                       const Budget *budget);
void sweep_release(Sweep *sweep);

// The number that a block has after the arc IF_UP. On either arc, a block whose number is then above the next
// state's count has left the frontier.
static inline uint32_t block_if_up(const FrontierState *state, uint32_t block) {
  if (state->high)
    return block == state->high ? state->low : block - (block > state->high);
  return block + (state->low && block >= state->low);
}
