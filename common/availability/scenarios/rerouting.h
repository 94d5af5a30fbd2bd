// One packet's trip on recomputed routes, in the scenario of a LinkState.
#pragma once

#include "common/availability/scenarios/series.h"
#include "common/availability/scenarios/terms.h"
#include "common/routing/routes.h"

// What all trips onward from a switch have in common.
typedef struct {
  Amount miss;              // the probability of passing no --via switch, this one included
  Length shortest, longest; // at most the limit plus 1
  uint64_t trip;            // the call of rerouted_loss() that these belong to
} Onward;

typedef struct {
  Terms *terms;
  LinkState *state;
  Routes routes;
  Series series;

  bool lengths_follow_costs; // then all shortest paths are as long, and failures only make them longer
  bool ends_at_via;
  Onward *onward; // by switch
  uint64_t trip;
  Handles hot;       // a stack
  Interner partings; // switches where paths part, with the length that is left; the note is its `losses`
  VECTOR(Amount) losses;
} Rerouting;

// Borrows the terms and the graph.
Rerouting *rerouting_new(Terms *terms, const RoutingGraph *graph, SwitchSet target);
void rerouting_free(Rerouting *rerouting);

static inline void reroute_without(Rerouting *rerouting, RiskIndex risk) {
  link_state_fail(rerouting->state, risk);
  routes_update(&rerouting->routes);
  rerouting->terms->effort += latest_update(&rerouting->routes).changes.count;
}

// The probability that the packet does not count. Appends to `hot` the unknown risks that the trip depends
// on: while these are up, no further failures change the result.
Amount rerouted_loss(Rerouting *rerouting, SwitchIndex source);
