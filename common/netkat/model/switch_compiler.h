// The compiled `case sw=i` of a network: a diagram for each switch, and the links that its slots stand for.
// One compiler serves many questions about a topology. But for the baseline, it leaves out the ports on which
// no packet comes in.
#pragma once

#include "common/netkat/compile/options.h"
#include "common/netkat/model/entry_ports.h"
#include "common/netkat/model/forwarding_compiler.h"

typedef struct {
  const RoutingGraph *graph;
  ForwardingCompiler forwardings;
  ModelParameters parameters; // of the question at hand
  Routes routes;
  EntryPorts entry_ports; // zeroed until a scheme needs levels
  Forwarding forwarding;
  uint32_t *diagram_of; // by switch
  LinkIndex *links;     // the slots of switch s start at first_link[s]
} SwitchCompiler;

static inline const Shape *shape_of_switch(const SwitchCompiler *compiler, SwitchIndex at) {
  return shape_of_diagram(&compiler->forwardings.hops, compiler->diagram_of[at]);
}

static inline LinkIndex *slots_of(const SwitchCompiler *compiler, SwitchIndex at) {
  return compiler->links + compiler->graph->topology->first_link.items[at];
}

// Borrows the graph. A compiler of symbolic weights serves one question.
SwitchCompiler *switch_compiler_new(const RoutingGraph *graph, WeightKind kind, bool is_baseline);
void switch_compiler_free(SwitchCompiler *compiler);

// Turns to a question, and borrows what it points to.
void switch_compiler_ask(SwitchCompiler *compiler, const ModelParameters *parameters);

// Sets `compiler->forwarding`, and the switch's slots.
void look_at_switch(SwitchCompiler *compiler, SwitchIndex at);

// Gives them their diagrams and slots.
bool compile_switches(SwitchCompiler *compiler, const SwitchIndex *switches, size_t count, Error *error);

// What the diagram of switch `link.to` is told of a packet that arrives by that link, on ARRIVAL_AXIS.
uint32_t arrival_by_link(const SwitchCompiler *compiler, LinkIndex link);
uint32_t arrival_at_ingress(const SwitchCompiler *compiler, SwitchIndex at);
