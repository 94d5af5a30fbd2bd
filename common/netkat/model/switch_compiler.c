#include "common/netkat/model/switch_compiler.h"

#include <string.h>

SwitchCompiler *switch_compiler_new(const RoutingGraph *graph, WeightKind kind, bool is_baseline) {
  SwitchCompiler *compiler = allocate(1, sizeof *compiler);
  const Topology *topology = graph->topology;
  *compiler = (SwitchCompiler){graph, forwarding_compiler_new(topology->rationals, kind, is_baseline),
                               .diagram_of = allocate(topology->switches.count, sizeof(uint32_t)),
                               .links = allocate(topology->links.count, sizeof(LinkIndex))};
  return compiler;
}

void switch_compiler_free(SwitchCompiler *compiler) {
  if (!compiler)
    return;
  routes_release(&compiler->routes);
  entry_ports_release(&compiler->entry_ports);
  forwarding_release(&compiler->forwarding);
  forwarding_compiler_release(&compiler->forwardings);
  free(compiler->diagram_of);
  free(compiler->links);
  free(compiler);
}

void switch_compiler_ask(SwitchCompiler *compiler, const ModelParameters *parameters) {
  compiler->parameters = *parameters;
  find_scheme_routes(&compiler->routes, compiler->graph, parameters->scheme, parameters->traffic.to,
                     parameters->traffic.prefix);
  compiler->forwarding.is_entry = NULL;
  if (parameters->scheme->needs_levels && !compiler->entry_ports.links_back)
    compiler->entry_ports = entry_ports_new(compiler->graph->topology);
  if (parameters->scheme->needs_levels && !compiler->forwardings.is_baseline) {
    find_entry_ports(&compiler->entry_ports, &compiler->routes, parameters->scheme);
    compiler->forwarding.is_entry = compiler->entry_ports.is_entry;
  }
}

void look_at_switch(SwitchCompiler *compiler, SwitchIndex at) {
  find_forwarding(&compiler->forwarding, &compiler->routes, &compiler->parameters, at,
                  compiler->forwardings.is_baseline ? EVERY_LINK : LINKS_THAT_MATTER);
  const Handles *links = &compiler->forwarding.links;
  memcpy(slots_of(compiler, at), links->items, links->count * sizeof(LinkIndex));
}

bool compile_switches(SwitchCompiler *compiler, const SwitchIndex *switches, size_t count, Error *error) {
  uint32_t *diagram_of = compiler->diagram_of;
  for (size_t i = 0; i < count; i++) {
    look_at_switch(compiler, switches[i]);
    // Until its diagram is evaluated, a switch has its forwarding's number.
    diagram_of[switches[i]] = compile_forwarding(&compiler->forwardings, &compiler->forwarding, error);
    if (diagram_of[switches[i]] == NO_HANDLE)
      return false;
  }
  finish_forwardings(&compiler->forwardings);
  for (size_t i = 0; i < count; i++)
    diagram_of[switches[i]] = diagram_of_forwarding(&compiler->forwardings, diagram_of[switches[i]]);
  return true;
}

static uint32_t port_back(const Topology *topology, SwitchIndex at, LinkIndex back) {
  return back == NO_LINK ? 0 : back - topology->first_link.items[at] + 1;
}

static int compare_arrivals(const void *link, const void *arrival) {
  return ORDER(*(const LinkIndex *)link, ((const Arrival *)arrival)->link);
}

uint32_t arrival_by_link(const SwitchCompiler *compiler, LinkIndex link) {
  const RoutingGraph *graph = compiler->graph;
  const Link *ends = &graph->topology->links.items[link];
  if (compiler->parameters.scheme->needs_levels)
    return port_back(graph->topology, ends->to, compiler->entry_ports.links_back[link]);
  const Arrival *first = graph->arrivals + graph->first_arrival[ends->to];
  const Arrival *found =
      bsearch(&link, first, graph->first_arrival[ends->to + 1] - graph->first_arrival[ends->to],
              sizeof *first, compare_arrivals);
  return (uint32_t)(found - first) + 1;
}

uint32_t arrival_at_ingress(const SwitchCompiler *compiler, SwitchIndex at) {
  const Topology *topology = compiler->graph->topology;
  if (!compiler->parameters.scheme->needs_levels)
    return 0;
  return port_back(topology, at, topology_link_at(topology, at, ingress_port(topology, at, 0)));
}
