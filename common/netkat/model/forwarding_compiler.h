// Compiles a switch's program from its forwarding, and knows nothing of the network. What it has compiled
// serves later switches:
//
// - Switches with the same forwarding have the same diagram.
// - Unless its weights are fractions, a shape is compiled once, with symbols for its probabilities. Rounded
//   weights are then evaluated for each switch, and symbolic ones are left to the solver.
//
// The baseline does neither.
#pragma once

#include "common/netkat/model/templates.h"

typedef struct {
  WeightKind kind;
  bool is_baseline;
  Hops hops;
  Templates templates;
  CircuitWeights calls; // if weights are symbolic; without the circuits, which the templates have
  size_t kept_bytes, largest_growth; // after the last trim, and between any two
} ForwardingCompiler;

// Borrows the table of the forwardings' numbers, which may grow unless weights are symbolic.
ForwardingCompiler forwarding_compiler_new(const Rationals *numbers, WeightKind kind, bool is_baseline);
void forwarding_compiler_release(ForwardingCompiler *compiler);

// Forgets what it has compiled, if that has grown well beyond what one question needs. Call it when no
// diagram is in use.
void forwarding_compiler_trim(ForwardingCompiler *compiler);

// Returns the forwarding's number. On error it returns NO_HANDLE, and forgets all earlier numbers.
uint32_t compile_forwarding(ForwardingCompiler *compiler, const Forwarding *forwarding, Error *error);

// Gives a diagram to each forwarding that is still waiting for others of its shape.
static inline void finish_forwardings(ForwardingCompiler *compiler) {
  finish_evaluations(&compiler->templates, &compiler->hops);
}

static inline uint32_t diagram_of_forwarding(const ForwardingCompiler *compiler, uint32_t number) {
  return *interned_note(&compiler->hops.forwardings, number);
}
