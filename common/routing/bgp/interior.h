// What BGP asks of the IGP, in the present scenario: whether one router reaches another, at what cost, and by
// which next hops. All destinations of one LinkState share it.
//
// To pin something is to add to the `support` the risks without whose failure it stays as it is. On shortest
// paths a failure only lengthens or removes a route, so only what is relied on must be pinned. Across areas a
// failure can also shorten a route or bring one back, so there every answer is pinned as it is given.
#pragma once

#include "common/routing/forest.h"

#define UNREACHED UINT64_MAX

// A router that others look for.
typedef struct {
  SwitchIndex root;
  Routes traced;    // zeroed if the routes to it are a tree of the forest
  Limb own_cost;    // in a tree, what it adds for its own address
  uint64_t *stamps; // by switch: when its way there was last traced, or pinned
  Limb *costs;      // by switch, as they were traced
} Goal;

struct Interior {
  Forest forest;
  const Protocol *protocol; // the scheme's
  Goal **goals;             // by switch
  IndexLists reflectors;    // by switch: those whose client it is
  IndexLists clients;       // the reverse
  bool is_mutual;
  Handles *support;       // NULL while nothing is pinned
  uint64_t stamp, serial; // the first changes with the scenario and with the support
};

// Whether links run both ways and paths are shortest, so that two routers that reach a third reach each
// other.
bool has_mutual_routes(const Topology *topology);

// The state's, brought up to its present events. The state frees it.
Interior *interior_of(LinkState *state, const Protocol *protocol, Handles *support);
void interior_free(Interior *interior);

Goal *add_goal(Interior *interior, SwitchIndex root);
Limb trace_cost(Interior *interior, Goal *goal, SwitchIndex at);

// UNREACHED unless all packets arrive. Of a distance with several limbs, it is only the highest.
static inline Limb interior_cost(Interior *interior, SwitchIndex at, SwitchIndex root) {
  Goal *goal = interior->goals[root] ? interior->goals[root] : add_goal(interior, root);
  if (goal->traced.protocol)
    return trace_cost(interior, goal, at);
  const Routes *tree = &tree_to(&interior->forest, root)->routes;
  return has_route(tree, at) ? distance_of(tree, at)[tree->width - 1] + goal->own_cost : UNREACHED;
}

static inline bool reach_each_other(Interior *interior, SwitchIndex a, SwitchIndex b) {
  return a == b || (interior_cost(interior, a, b) != UNREACHED && interior_cost(interior, b, a) != UNREACHED);
}

// The rest is for roots that the router has been found to reach.

// Decides between two that have the same cost: the sign of the first's distance less the second's.
int order_lower_limbs(const Interior *interior, SwitchIndex at, SwitchIndex first, SwitchIndex second);

// They hold at that router and onward.
static inline const Routes *routes_toward(const Interior *interior, SwitchIndex root) {
  const Goal *goal = interior->goals[root];
  return goal->traced.protocol ? &goal->traced : &interior->forest.trees[root]->routes;
}

typedef enum { PIN_COST, PIN_NEXT_HOPS } PinDetail;
void pin_way(Interior *interior, SwitchIndex at, SwitchIndex root, PinDetail detail);

// A link of the cabling.
void pin_exit(const Interior *interior, LinkIndex link);
