// The loss of each pair, over the scenarios that a sweep has kept. Two passes serve all pairs: the
// probability of each state, and the loss of each two blocks. A row of pairs then takes one token forward
// from its vertex, for the columns that enter later, and one backward, for those that entered earlier.
#pragma once

#include "common/availability/connectivity/pairs.h"
#include "common/availability/connectivity/tokens.h"
#include "common/base/tuning.h"

// Rows that go through a pass together, one in each lane.
enum { ROWS_AT_ONCE = MOST_LANES };

typedef struct {
  SweepPasses *passes;
  const Pairs *pairs;
  LaneArray *probabilities, *losses; // by level, where a terminal has entered
  uint32_t *levels;                  // by terminal
  Handles rows;                      // their vertices, as they enter
  size_t first_level, last_level;    // of the terminals
} PairLosses;

// Release it whatever the stop.
StopReason pair_losses_prepare(PairLosses *losses, SweepPasses *passes, const Pairs *pairs,
                               const Budget *budget);
void pair_losses_release(PairLosses *losses);

typedef struct {
  size_t cell, index; // in the table of pairs, and among the numbers
} CellValue;

typedef struct {
  LaneArray numbers; // exact ones are over the passes' denominator
  VECTOR(CellValue) cells;
} RowLosses;

// For the rows from batch * ROWS_AT_ONCE on. All batches together give each cell once.
StopReason losses_of_rows(PairLosses *losses, size_t batch, const Budget *budget, RowLosses *result);
