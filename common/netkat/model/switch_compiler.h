// Compiles the switches of a network, each from its own program. What it has compiled serves later switches,
// and later questions about the same topology:
//
// - Switches with the same forwarding have the same diagram.
// - For rounded weights, a shape is compiled once, with symbols for its probabilities, and evaluated for
//   each.
//
// It also leaves out the ports on which no packet comes in. The baseline does none of this.
#pragma once

#include "common/netkat/compile/options.h"
#include "common/netkat/model/entry_ports.h"
#include "common/netkat/model/templates.h"

typedef struct {
  const RoutingGraph *graph;
  Precision precision;
  bool is_baseline;
  ModelParameters parameters; // of the question at hand
  Routes routes;
  EntryPorts entry_ports; // zeroed until a scheme needs levels
  Hops hops;
  Forwarding forwarding;
  Templates templates;
  size_t kept_bytes, largest_growth; // after the last trim, and between any two
} SwitchCompiler;

// Borrows the graph.
SwitchCompiler *switch_compiler_new(const RoutingGraph *graph, Precision precision, bool is_baseline);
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
