// What a protocol needs to fill in routes. A new one is a file that defines a Protocol, and a line in
// SCHEMES.
//
// Its `find` gets routes in which only the destinations have one. For each other switch that has a route, it
// adds the best links and then settles the switch. A best link is up, and leads to a switch that
// takes_packets() and was settled before, or to a destination.
#pragma once

#include "common/routing/routes.h"

// The equal-cost paths of an IGP, and the one of them with the lowest ports.
extern const Protocol SHORTEST_PATHS, ONE_SHORTEST_PATH;

// The link leaves from that switch.
ALWAYS_INLINE void add_best_link(const Routes *routes, SwitchIndex from, LinkIndex link) {
  *word_of_link(routes, from, link) |= bit_of_link(routes, from, link);
}

// Makes the switch farther than all that were settled before it.
static inline void settle_switch(const Routes *routes, SwitchIndex at) {
  PUSH(routes->state->moved, at);
  limbs_clear(distance_of(routes, at), routes->width);
  *distance_of(routes, at) = routes->state->moved.count;
}

// The rest is for `repair`, which adds each switch to the state's `changes` before it alters its route, and
// lists those that it has moved.

static inline IndexList latest_worsened(const LinkState *state) {
  size_t first = LAST(state->events).first_worsened;
  return (IndexList){state->worsened.items + first, state->worsened.count - first};
}

// Appends the switch's route to the state's `saved`, of which `count` are in use and which has room for all.
ALWAYS_INLINE RouteChange save_route(const Routes *routes, Routes *original, SwitchIndex at, size_t *count) {
  RouteChange change = {original, at, *count};
  Limb *saved = routes->state->saved.items + *count;
  size_t word_count = hop_word_count(routes, at);
  *count += word_count + routes->width;
  limbs_copy(saved, hop_words(routes, at), word_count);
  limbs_copy(saved + word_count, distance_of(routes, at), routes->width);
  return change;
}
