// One question about one network, for every combination of some schemes, destinations, probabilities and
// bounds. Each combination is a task.
#pragma once

#include "common/netkat/analysis/losses.h"
#include "common/routing/next_hops.h"

// It borrows the network.
typedef struct {
  const Topology *topology;
  const RoutingGraph *graph;
  const NextHopTable *table; // NULL without --table
  bool asks_resilience, by_switch, only_core_fails, is_baseline;
  bool is_anycast; // the destinations are rising, and together they are one
  Precision precision;
  uint32_t horizon;
  Rational open_fail; // stands for p in a formula, and is no link's own probability; 0 asks for no formula
  VECTOR(const Scheme *) schemes;
  Handles destinations; // targets; only switches if they are an anycast
  Handles fails, bounds;
  Handles sources; // rising; if empty, every switch
} Study;

size_t study_size(const Study *study);

// They borrow from the study.
ModelParameters study_parameters(const Study *study, size_t task);

void study_release(Study *study);
