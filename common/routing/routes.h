// The one interface to routing: the next hops toward a destination, as links fail.
//
//   LinkState *state = link_state_new(graph, risks);
//   Routes routes = routes_to(state, protocol, only_switch(&destination));
//   link_state_fail(state, risk);
//   routes_update(&routes);        // for each destination that is looked at after this event
//   ... next_hops(), latest_update(), further events ...
//   link_state_restore(state);     // undoes the updates too
#pragma once

#include "common/network/targets.h"
#include "common/routing/link_set.h"
#include "common/routing/link_state.h"

// How the switches work out their next hops, and what an engine may assume of those. See protocol.h.
typedef struct {
  void (*find)(Routes *routes);
  // Optional: a faster way after these links have gone down.
  void (*repair)(Routes *routes, IndexList worsened);
  bool takes_shortest_paths; // by the links' costs; so a failure matters only to the routes that cross it
  bool uses_any_path;        // a switch has a route whenever some path is left that passes no drained switch
  bool takes_one_link;       // of its best links, a switch uses only that with the lowest port

  // Optional, in the place of updates: finds the present next hops of the switches that a packet from
  // `source` can reach, and of no others. It appends risks to `support`, such that no failure changes those
  // next hops while these are up.
  // It returns whether all those packets arrive.
  bool (*trace)(Routes *routes, SwitchIndex source, Handles *support);
  // Optional: whether the routes, as they are now, keep the promise of `takes_shortest_paths` all the same.
  bool (*are_shortest)(const Routes *routes);
  void (*release)(Routes *routes); // optional: frees their `workspace`
} Protocol;

// Only this folder reads more than the first seven members.
struct Routes {
  const Topology *topology;
  const RoutingGraph *graph;
  const Protocol *protocol;
  SwitchSet destination;    // the nearest of these
  size_t unreachable_count; // the switches that had no route at first
  uint32_t prefix;          // see targets.h
  bool has_cycle;           // the latest trace has met a forwarding cycle, which its next hops keep
  LinkState *state;
  void *workspace;  // the protocol's own
  Limb *best_links; // in the graph's words
  Limb *distances;  // by switch
  // Copies, which a loop can keep in registers.
  const uint32_t *first_link, *first_word;
  const bool *is_drained;
  size_t width;
  bool is_narrow, takes_one_link;
  bool owns_state;
};

// Borrows its arguments. The result holds until one of the present events is undone. It must not be moved or
// released while it has updates to undo.
Routes routes_to(LinkState *state, const Protocol *protocol, SwitchSet destination);

Routes routes_to_prefix(LinkState *state, const Protocol *protocol, SwitchSet owners, uint32_t prefix);

// The same for a network in which nothing happens. The routes start zeroed, and later calls reuse their
// memory.
void find_intact_routes(Routes *routes, const RoutingGraph *graph, const Protocol *protocol,
                        SwitchSet destination, uint32_t prefix);

// Finds them anew for the present events, with nothing to undo.
void routes_find_again(Routes *routes);

void routes_release(Routes *routes);

static inline bool follows_shortest_paths(const Routes *routes) {
  return routes->protocol->takes_shortest_paths ||
         (routes->protocol->are_shortest && routes->protocol->are_shortest(routes));
}

// False if the latest event surely leaves the routes as they are, so that they need no update.
bool routes_may_change(const Routes *routes);

// Takes in the latest event. The routes must have taken in all earlier ones.
void routes_update(Routes *routes);

// For routes that are seldom looked at, under a protocol with `repair`. The
// first ignores the events, and holds whatever is undone. The second takes in all that have worsened links
// from `first_worsened` on, and is undone with the latest.
Routes routes_before_events(LinkState *state, const Protocol *protocol, SwitchSet destination);
void routes_catch_up(Routes *routes, size_t first_worsened);

// What the state's latest routes_to() or routes_update() has changed. The first has moved every switch but
// the destinations, and lists no changes.
typedef struct {
  struct {
    const RouteChange *items;
    size_t count;
  } changes; // each switch whose best links or distance differ, once
  // Those that may have a new distance. Nearest are first, and those with no route last. No other switch
  // sends to one.
  IndexList moved;
} RouteUpdate;

static inline RouteUpdate latest_update(const Routes *routes) {
  const LinkState *state = routes->state;
  size_t first = state->first_latest_change;
  return (RouteUpdate){{state->changes.items + first, state->changes.count - first}, view_list(state->moved)};
}

// A copy for an inner loop, which is compiled for the constants that it gives. `is_narrow` needs the graph's
// `has_narrow_switches`, and `width` is the graph's.
ALWAYS_INLINE Routes routes_for_loop(const Routes *routes, bool is_narrow, size_t width) {
  Routes copy = *routes;
  copy.is_narrow = is_narrow;
  copy.width = width;
  return copy;
}

ALWAYS_INLINE Limb *hop_words(const Routes *routes, SwitchIndex at) {
  return routes->best_links + (routes->is_narrow ? at : routes->first_word[at]);
}

ALWAYS_INLINE size_t hop_word_count(const Routes *routes, SwitchIndex at) {
  return routes->is_narrow ? 1 : routes->first_word[at + 1] - routes->first_word[at];
}

ALWAYS_INLINE Limb *word_of_link(const Routes *routes, SwitchIndex from, LinkIndex link) {
  return hop_words(routes, from) + (routes->is_narrow ? 0 : (link - routes->first_link[from]) / LIMB_BITS);
}

ALWAYS_INLINE Limb bit_of_link(const Routes *routes, SwitchIndex from, LinkIndex link) {
  return (Limb)1 << (link - routes->first_link[from]) % LIMB_BITS;
}

ALWAYS_INLINE Limb *distance_of(const Routes *routes, SwitchIndex at) {
  return routes->distances + at * routes->width;
}

// A switch splits its packets equally among these. There are none at a destination, and none where packets
// are lost. A protocol that does not take shortest paths may send packets to such a dead end.
ALWAYS_INLINE LinkSet next_hops(const Routes *routes, SwitchIndex at) {
  return link_set(hop_words(routes, at), hop_word_count(routes, at), routes->first_link[at],
                  routes->takes_one_link);
}

ALWAYS_INLINE LinkSet earlier_next_hops(const Routes *routes, const RouteChange *change) {
  return link_set(routes->state->saved.items + change->saved, hop_word_count(routes, change->at),
                  routes->first_link[change->at], routes->takes_one_link);
}

// Whether the link is a next hop, or would be one but for `takes_one_link`.
ALWAYS_INLINE bool is_best_link(const Routes *routes, SwitchIndex from, LinkIndex link) {
  return *word_of_link(routes, from, link) & bit_of_link(routes, from, link);
}

static inline Limb *earlier_distance(const Routes *routes, const RouteChange *change) {
  return routes->state->saved.items + change->saved + hop_word_count(routes, change->at);
}

// Whether packets are delivered there. The owner of a link's subnet is none while that link is down.
static inline bool is_destination(const Routes *routes, SwitchIndex at) {
  return limbs_are_zero(distance_of(routes, at), routes->width);
}

// A drained switch takes a packet from a neighbour only if it is the destination.
ALWAYS_INLINE bool takes_packets(const Routes *routes, SwitchIndex at) {
  return __builtin_expect(!routes->is_drained, true) || !routes->is_drained[at] || is_destination(routes, at);
}

// A destination has one even while it is down. So may a dead end, if the state has risks.
static inline bool has_route(const Routes *routes, SwitchIndex at) {
  return limbs_less(distance_of(routes, at), routes->graph->infinity, routes->width);
}

// A next hop is always nearer. Having no route is farthest.
static inline bool is_nearer(const Routes *routes, SwitchIndex a, SwitchIndex b) {
  return limbs_less(distance_of(routes, a), distance_of(routes, b), routes->width);
}

// Whether some route from `start` passes `waypoint`. Both must have one.
bool routes_through(const Routes *routes, SwitchIndex start, SwitchIndex waypoint);
