// The control-flow automaton of a program. The guards of a state's commands partition the packets, and
// the probabilities of a command's edges sum to one. A basic block is the list of updates on one edge.
#pragma once

#include "common/netkat/lang/program.h"

typedef uint32_t StateId;
enum { DROPPED, DELIVERED, FIRST_INNER_STATE };

// A hash-consed list of assignments to distinct variables.
typedef uint32_t Updates;
#define NO_UPDATES NO_HANDLE

// What a dead variable is set to. It stands for the lowest value of the variable's range.
#define RESTING_VALUE UNKNOWN_VALUE

typedef struct {
  Value value;
  Field variable;
  Updates rest;
} Update;

typedef struct {
  Updates updates;
  StateId target;
} Jump;

typedef struct {
  Rational chance; // in a pick, the arm's weight, which is at least 1
  Jump jump;
  Program guard; // of a pick's arm
} ControlEdge;

typedef struct {
  Program guard;
  uint32_t first_edge, edge_count;
  bool is_pick; // the edges whose guards hold are likely in proportion to their weights
} GuardedCommand;

typedef struct {
  uint32_t first_command, command_count; // none in the two final states
  FieldSet live;                         // the variables that may be read before they are set again
  Rational cost;                         // of each visit
} ControlState;

typedef struct {
  Programs *programs;
  VECTOR(ControlState) states;
  VECTOR(GuardedCommand) commands;
  VECTOR(ControlEdge) edges;
  Interner updates; // each note is the length of the list
  Jump start;
} Automaton;

// `automaton` starts zeroed. The program has no `var`, and sets each variable before it reads it.
void build_automaton(Automaton *automaton, Programs *programs, Program program, FieldSet outputs);
void automaton_release(Automaton *automaton);

Updates add_update(Automaton *automaton, Field variable, Value value, Updates rest);

// A jump with no updates, to a new state that takes the given one. `live` is what is live before that.
Jump add_step(Automaton *automaton, Jump jump, FieldSet live);

// NULL at the end of the list.
static inline const Update *first_update(const Automaton *automaton, Updates updates) {
  return updates == NO_UPDATES ? NULL : interned_bytes(&automaton->updates, updates);
}

static inline GuardedCommand *state_commands(const Automaton *automaton, StateId state) {
  return automaton->commands.items + automaton->states.items[state].first_command;
}

// The edges of all the state's commands, which lie side by side.
typedef struct {
  uint32_t first, end;
} EdgeSpan;
EdgeSpan state_edges(const Automaton *automaton, StateId state);
