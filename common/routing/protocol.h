// What a protocol needs to fill in routes. A new one is a file that defines a Protocol, and a line in
// SCHEMES.
//
// Its `find` gets routes in which only the destinations have one. For each other switch that has a route, it
// adds the best links and then settles the switch. A best link is up, and leads to a switch that was settled
// before, or to a destination.
#pragma once

#include "common/routing/routes.h"

// The equal-cost paths of an IGP, and the one of them with the lowest ports.
extern const Protocol SHORTEST_PATHS, ONE_SHORTEST_PATH;

ALWAYS_INLINE void flip_best_link(const Routes *routes, SwitchIndex from, LinkIndex link, bool flips) {
  uint32_t offset = link - routes->first_link[from];
  hop_words(routes, from)[routes->is_narrow ? 0 : offset / LIMB_BITS] ^= (Limb)flips << offset % LIMB_BITS;
}

// Once for each link.
static inline void add_best_link(const Routes *routes, SwitchIndex from, LinkIndex link) {
  flip_best_link(routes, from, link, true);
}

// Makes the switch farther than all that were settled before it.
static inline void settle_switch(const Routes *routes, SwitchIndex at) {
  PUSH(routes->state->moved, at);
  limbs_clear(distance_of(routes, at), routes->width);
  *distance_of(routes, at) = routes->state->moved.count;
}

// The rest is for `repair`, which notes each switch before it changes it, and lists those that it has moved.

static inline IndexList latest_worsened(const LinkState *state) {
  size_t first = LAST(state->events).first_worsened;
  return (IndexList){state->worsened.items + first, state->worsened.count - first};
}

// Room for every switch has been reserved.
ALWAYS_INLINE void note_change(const Routes *routes, Routes *original, SwitchIndex at) {
  LinkState *state = routes->state;
  size_t start = state->saved.count, count = hop_word_count(routes, at);
  state->changes.items[state->changes.count++] = (RouteChange){original, at, start};
  state->saved.count = start + count + routes->width;
  limbs_copy(state->saved.items + start, hop_words(routes, at), count);
  limbs_copy(state->saved.items + start + count, distance_of(routes, at), routes->width);
}
