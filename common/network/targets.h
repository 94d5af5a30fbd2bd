// A target is where traffic goes. It is a switch; or, numbered after the switches, one of the topology's
// anycasts. That is a set of switches of which the nearest takes the traffic, a prefix and its owners, or
// an external destination, which has no switches and is reached by BGP.
#pragma once

#include "common/network/bgp.h"
#include "common/network/bundles.h"
#include "common/network/igp.h"

// Beside a set of switches, a `prefix` is the target whose owners they are, or this. An external
// destination is a `prefix` too.
enum { NO_PREFIX = 0 };

static inline size_t count_possible_targets(const Topology *topology) {
  return topology->switches.count + count_lists(&cabling_of(topology)->anycasts);
}

// It may borrow `target`.
static inline SwitchSet switches_of_target(const Topology *topology, const uint32_t *target) {
  uint32_t switch_count = (uint32_t)topology->switches.count;
  return *target < switch_count ? only_switch(target)
                                : index_list(&cabling_of(topology)->anycasts, *target - switch_count);
}

// NO_HANDLE unless it is an external destination.
static inline uint32_t class_of_target(const Topology *topology, uint32_t target) {
  size_t anycast = target - topology->switches.count;
  return topology->bgp && target >= topology->switches.count && anycast < topology->bgp->classes.count
             ? topology->bgp->classes.items[anycast]
             : NO_HANDLE;
}

static inline bool is_external_target(const Topology *topology, uint32_t target) {
  return class_of_target(topology, target) != NO_HANDLE;
}

// Not for an external destination.
static inline const PrefixTarget *prefix_target(const Topology *topology, uint32_t prefix) {
  return &topology->igp->targets.items[prefix - topology->switches.count];
}

static inline uint32_t prefix_of_target(const Topology *topology, uint32_t target) {
  bool is_prefix = topology->igp && target >= topology->switches.count &&
                   prefix_target(topology, target)->match != NO_HANDLE;
  return is_prefix || is_external_target(topology, target) ? target : NO_PREFIX;
}

// For checking a message: whether these switches are some and have no prefix, or are those of this one.
static inline bool is_prefix_of(const Topology *topology, uint32_t prefix, SwitchSet switches) {
  return prefix == NO_PREFIX
             ? switches.count
             : (prefix < count_possible_targets(topology) && prefix_of_target(topology, prefix) &&
                is_same_list(switches_of_target(topology, &prefix), switches));
}
