// How a packet leaves a forwarding loop whose links are all up: an absorbing chain over its positions.
#pragma once

#include "common/availability/scenarios/reach.h"

// A packet, with the length that it may still travel.
typedef struct {
  Length remaining;
  PacketState state;
} PacketPosition;

// After one more link. Positions at an end of the trip have no length left, so that they are equal.
static inline PacketPosition advance(const SearchRules *rules, Length remaining, LinkIndex link,
                                     PacketState next) {
  if (rules->lengths[link] > remaining)
    return (PacketPosition){0, PACKET_LOST};
  return (PacketPosition){is_end(next) ? 0 : remaining - rules->lengths[link], next};
}

typedef struct {
  PacketPosition position;
  Amount probability;
} LoopExit;

typedef struct {
  Amount probability;
  uint32_t exit; // as its chain numbers them; NO_HANDLE ends a solution
} SolvedExit;

// Zeroed, it is ready. Most loops have the shape of an earlier one, so solutions are kept.
typedef struct {
  VECTOR(LoopExit) exits; // the result
  Interner shapes;        // the rows of each chain; its note is where its solution starts
  VECTOR(SolvedExit) solutions;
  Handles shape; // for each state: its number of transitions, and then the target and raw weight of each
} LoopSolver;

// The loop is the marked places of `reach`, and the packet is at the first. Running for ever is an exit to
// PACKET_LOST. A loop too large to solve stops the search for want of memory.
void find_loop_exits(LoopSolver *solver, SearchRules *rules, const Reach *reach, Length remaining);

// The chain is the solver's `shape`, and the packet is in its first state. The result holds until the next
// call. `exit` 0 is for running for ever too.
const SolvedExit *find_absorption(LoopSolver *solver, SearchRules *rules);

// What the solver needs for each transition of a chain, its fill included, as a cautious guess.
enum { BYTES_PER_TRANSITION = 256 };

size_t loop_solver_bytes(const LoopSolver *solver);
void loop_solver_release(LoopSolver *solver);
