// What a program makes of one packet: the answer of `run`.
#pragma once

#include "common/netkat/analysis/engine.h"
#include "common/netkat/analysis/number.h"

typedef struct {
  Bindings packet;
  Number probability;
} Output;

typedef struct {
  FieldSet
      missing; // fields that the answer depends on and the packet lacks; if there are any, the rest is zero
  VECTOR(Output) outputs;
  Number drop;
  Arena arena;
} Distribution;

// Each fills in a distribution that starts zeroed. The packet's fields are rising.
void run_diagram(Diagrams *diagrams, Fdd fdd, Bindings packet, Precision shown, Distribution *distribution);
bool run_program(Engine *engine, Programs *programs, Program program, Bindings packet, Precision precision,
                 Distribution *distribution, Error *error);

void distribution_release(Distribution *distribution);

// A copy in the arena.
Bindings keep_packet(Arena *arena, Bindings packet);
