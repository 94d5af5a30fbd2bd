// Compiles the switches of a network, each from its own program. What it has compiled serves later switches,
// and later questions about the same topology:
//
// - Switches with the same forwarding have the same diagram.
// - Unless its weights are fractions, a shape is compiled once, with symbols for its probabilities. Rounded
//   weights are then evaluated for each switch, and symbolic ones are left to the solver.
//
// It also leaves out the ports on which no packet comes in. The baseline does none of this.
#pragma once

#include "common/netkat/compile/options.h"
#include "common/netkat/model/entry_ports.h"
#include "common/netkat/model/templates.h"

typedef struct {
  const RoutingGraph *graph;
  WeightKind kind;
  bool is_baseline;
  ModelParameters parameters; // of the question at hand
  Routes routes;
  EntryPorts entry_ports; // zeroed until a scheme needs levels
  Hops hops;
  Forwarding forwarding;
  Templates templates;
  CircuitWeights calls; // if weights are symbolic; without the circuits, which the templates have
  size_t kept_bytes, largest_growth; // after the last trim, and between any two
} SwitchCompiler;

static inline WeightKind weights_for(Precision precision) {
  return precision == EXACT ? EXACT_WEIGHTS : ROUNDED_WEIGHTS;
}

// Borrows the graph. A compiler of symbolic weights serves one question.
SwitchCompiler *switch_compiler_new(const RoutingGraph *graph, WeightKind kind, bool is_baseline);
void switch_compiler_free(SwitchCompiler *compiler);

// Turns to a question, and borrows what it points to.
void switch_compiler_ask(SwitchCompiler *compiler, const ModelParameters *parameters);

// Forgets what it has compiled, if that has grown well beyond what one question needs. Call it when no
// switch's diagram is in use.
void switch_compiler_trim(SwitchCompiler *compiler);

// Sets `compiler->forwarding`.
void look_at_switch(SwitchCompiler *compiler, SwitchIndex at);

// Fills in their entries of `hops`.
bool compile_switches(SwitchCompiler *compiler, const SwitchIndex *switches, size_t count, Error *error);

// What the diagram of switch `link.to` is told of a packet that arrives by that link, on ARRIVAL_AXIS.
uint32_t arrival_by_link(const SwitchCompiler *compiler, LinkIndex link);
uint32_t arrival_at_ingress(const SwitchCompiler *compiler, SwitchIndex at);
