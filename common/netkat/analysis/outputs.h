// What a program makes of one packet: the answer of `run`.
#pragma once

#include "common/netkat/analysis/engine.h"
#include "common/netkat/analysis/number.h"

typedef struct {
  Bindings packet; // its fields are rising
  Program given;   // only the outputs for which this predicate holds count; or NO_PROGRAM
  FieldSet kept;   // the outputs keep these fields only
  Precision precision;
} OutputQuestion;

typedef struct {
  Bindings packet;
  Number probability;
} Output;

typedef struct {
  FieldSet missing; // fields that the answer depends on and the packet lacks; with any, the rest is zero
  VECTOR(Output) outputs;
  Number drop;
  bool has_cost, is_conditional;
  Number cost;  // the mean over the outputs, if there are any
  Number given; // the probability of the condition; the outputs are scaled unless it is 0
  Arena arena;
} Distribution;

// Each fills in a distribution that starts zeroed. The diagram has the fields and the rationals of
// `programs`.
void run_diagram(Programs *programs, Diagrams *diagrams, Fdd fdd, const CostTable *costs,
                 OutputQuestion question, Distribution *distribution);
bool run_program(Engine *engine, Programs *programs, Program program, OutputQuestion question,
                 Distribution *distribution, Error *error);

void distribution_release(Distribution *distribution);

// A copy in the arena.
Bindings keep_packet(Arena *arena, Bindings packet);
