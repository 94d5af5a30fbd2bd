// Builds the absorbing chain of a loop, from the symbolic packets that reach it.
//
// A state is a leaf that is about to run, and those fields of the packet that the leaf may leave alone. So
// packets that differ only in fields that are overwritten before they matter are one state. The leaf is one
// of the body, or, for a packet that has left the loop, one of what follows it. Each round is one step.
#pragma once

#include "common/netkat/compile/context.h"
#include "common/netkat/compile/stepper.h"
#include "common/netkat/fdd/cost_table.h"

typedef uint32_t State;
#define NO_STATE NO_HANDLE

typedef struct {
  Fdd leaf;
  Action packet;
  uint32_t has_left; // a whole word, since padding would enter the hash
} StateContent;

typedef struct {
  Action packet;
  State state;
} SteppedPacket;

// Set the members up to `chain`, but not its rows, and zero the rest.
typedef struct {
  Diagrams *diagrams;
  Fdd guard, body, after;
  Stepper *stepper;       // if there is one, it stands in for `body`
  FieldSet recorded;      // the fields of the packet that an exit's action keeps
  const CostTable *costs; // or NULL
  Chain chain;
  Handles transition_costs; // Rationals, if there are costs
  Interner states;          // of StateContent
  VECTOR(SteppedPacket) arrivals;
  Handles exits;   // their actions, by number
  Handles lacking; // by state: a field that some run from there tests and does not know, or NO_FIELD
  bool lacks_any;
  Memo exit_numbers;
} Exploration;

// The state of a packet that stands before the guard or, with `skips_guard`, before the body. If that
// depends on a field which the packet lacks, returns NO_STATE and names the field.
State state_of(Exploration *exploration, Action packet, bool skips_guard, Field *lacking);

// Adds the rows of all states that the known ones reach, and brings `lacking` up to date.
void explore(Exploration *exploration);

void exploration_release(Exploration *exploration);
