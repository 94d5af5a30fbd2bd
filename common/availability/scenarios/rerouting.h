// One packet's trip on recomputed routes, in the scenario of a LinkState.
#pragma once

#include "common/availability/scenarios/loop_exits.h"
#include "common/availability/scenarios/series.h"
#include "common/routing/bgp/bgp_routes.h"

// What all trips onward from a switch have in common.
typedef struct {
  Amount miss;              // the probability of a dead end, or of passing no --via switch, this one included
  Amount drop;              // that of a dead end
  Length shortest, longest; // at most the limit plus 1
  uint64_t trip;            // the call of rerouted_loss() that these belong to
} TripsOnward;

typedef struct {
  ExitIndex exit;
  Amount share;
} ExitShare;

typedef struct {
  SearchRules *rules;
  LinkState *state;
  Routes routes;
  Series series;
  bool uses_series;

  bool lengths_follow_costs; // then all shortest paths are as long, and failures only make them longer
  bool ends_at_via;
  bool needs_no_trace; // see can_leave()
  TripsOnward *onward; // by switch
  uint64_t trip;
  Handles relevant_risks; // a stack: for each scenario on the way down, the risks that its trip depends on
  Handles support;        // of the latest trace
  Interner forks;         // switches where paths part, with the length that is left; the note is its `losses`
  VECTOR(Amount) losses;
  LoopSolver loops;
  VECTOR(ExitShare) shares; // a stack, as that of the risks
  VECTOR(Amount) arriving;  // scratch for those, by switch
} Rerouting;

// Borrows the rules and the graph.
Rerouting *rerouting_new(SearchRules *rules, const RoutingGraph *graph, SwitchSet target, uint32_t prefix);
void rerouting_free(Rerouting *rerouting);

static inline void reroute_without(Rerouting *rerouting, RiskIndex risk) {
  link_state_fail(rerouting->state, risk);
  if (rerouting->routes.protocol->trace)
    return;
  routes_update(&rerouting->routes);
  rerouting->rules->effort += latest_update(&rerouting->routes).changes.count;
}

// Whether a packet that ends there has arrived, and by an exit that counts.
static inline bool delivers_at(const Rerouting *rerouting, SwitchIndex at) {
  const Routes *routes = &rerouting->routes;
  IndexList through = view_list(rerouting->rules->question->through);
  return is_destination(routes, at) &&
         (!through.count || !are_external(routes) || list_has(through, chosen_route(routes, at)->exit));
}

// The probability that the packet does not count. Appends to `relevant_risks` the unknown risks that the trip
// depends on: while these are up, no further failures change the result.
Amount rerouted_loss(Rerouting *rerouting, SwitchIndex source);
