// The body of a loop, compiled no further than the packets that enter the loop need.
#pragma once

#include "common/netkat/compile/stepper.h"

typedef struct {
  Fdd fdd; // right for what the seeds reach; beside a stepper, it only tests the fields that they lack
  Stepper *stepper;       // or NULL; the caller frees it
  bool needs_whole_seeds; // no diagram has the values that a seed could be split on
} LoopBody;

LoopBody compile_loop_body(Compiler *compiler, Program body, FieldSet live, const Handles *seeds);

// Where tests or assignments at the start of the span settle all that it reads, turns each run of statements
// that multiplies values into `do run while false`. It is then compiled only for the packets that reach it.
// The span is at the top of the stack, and may shrink. Returns whether it made a loop.
bool confine_to_known_packets(Compiler *compiler, Span *span);
