// Follows a pair through a sweep, by putting a token on each of its ends as that enters. A position is a
// state with 0, 1 or 2 tokens on different blocks, and a step moves positions to positions:
//
//   a token's block leaves the frontier, or its vertex is down    the pair is lost: position LOST
//   the blocks of two tokens join                                 it is connected: no move
//
// A forward pass carries the probability of each position, and a backward pass the probability that it ends
// as LOST. Neither subtracts. Exact numbers are integers over the product of the denominators passed.
#pragma once

#include "common/availability/connectivity/lanes.h"
#include "common/availability/connectivity/states.h"

enum { LOST = 0, MOST_TOKENS = 2, IF_EITHER = IF_DOWN + 1, ARC_KINDS };

// The moves of one step, for one number of tokens.
typedef struct {
  RowMoves moves[ARC_KINDS];
  LaneArray chances;    // a row for each kind of arc
  size_t before, after; // how many positions there are
} Transfer;

typedef struct {
  const RiskGraph *graph;
  const Sweep *sweep;
  bool is_exact;
  LaneArray chances; // for each step, a row for each kind of arc
  mpz_t denominator; // of a whole pass
  Transfer transfer;
  RowMoves placements;
  Handles firsts; // by state of the next level: its first position
} SweepPasses;

void passes_init(SweepPasses *passes, const AvailabilityQuestion *question, const RiskGraph *graph,
                 const Sweep *sweep, bool is_exact);
void passes_release(SweepPasses *passes);

size_t position_count(const FrontierStates *level, int tokens);

// About the bytes that one number takes.
double number_size(const SweepPasses *passes);

// Valid until the next call.
const Transfer *transfer_of(SweepPasses *passes, size_t step, int tokens);

// The terminal that has entered just before this level, or NO_HANDLE.
uint32_t terminal_at(const SweepPasses *passes, size_t level);

// For such a level: the moves from the positions with `tokens` to those with one more, on that terminal.
// Valid until the next call.
const RowMoves *placements_of(SweepPasses *passes, size_t level, int tokens);

// Both return new numbers.
LaneArray pass_forward(const Transfer *transfer, LaneArray before);
LaneArray pass_backward(const Transfer *transfer, LaneArray after);

// Where the passes begin: certainty of the first state, and loss for two tokens that are still apart.
LaneArray first_probabilities(const SweepPasses *passes);
LaneArray last_losses(const SweepPasses *passes);
