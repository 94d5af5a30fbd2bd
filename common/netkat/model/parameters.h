// One question's worth of model options: a scheme, who sends to whom, and how links fail.
#pragma once

#include "common/network/ingress.h"
#include "common/routing/schemes.h"

#define NO_BOUND UINT32_MAX
// The model has a case with an arm for each count.
enum { HIGHEST_BOUND = 10000 };

typedef struct {
  const Scheme *scheme;
  Traffic traffic;
  Rational fail; // in the topology's table
  uint32_t max_failures;
  bool only_core_fails;
} ModelParameters;

// The probability that a link of switch `from` is drawn down, while the bound allows it.
static inline Rational link_failure(const Topology *topology, const ModelParameters *parameters,
                                    SwitchIndex from, uint32_t link) {
  if (!parameters->max_failures ||
      (parameters->only_core_fails && topology->switches.items[from].level != LEVEL_CORE))
    return RATIONAL_ZERO;
  Rational own = topology->links.items[link].fail;
  return own == NO_RATIONAL ? parameters->fail : own;
}

// One-way links that can be drawn down.
static inline size_t failing_link_count(const RoutingGraph *graph, const ModelParameters *parameters) {
  const Topology *topology = graph->topology;
  if (parameters->max_failures && !parameters->only_core_fails)
    return (parameters->fail == RATIONAL_ZERO ? graph->own_fail_count : topology->links.count) -
           graph->reliable_count;
  size_t count = 0;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from)
      count += link_failure(topology, parameters, from, link) != RATIONAL_ZERO;
  return count;
}
