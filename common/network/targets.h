// A target is where traffic goes. It is a switch; or, numbered after the switches, one of the topology's
// anycasts. That is a set of switches of which the nearest takes the traffic, or a prefix and its owners.
#pragma once

#include "common/network/bundles.h"
#include "common/network/igp.h"

// Beside a set of switches, a `prefix` is the target whose owners they are, or this.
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

static inline const PrefixTarget *prefix_target(const Topology *topology, uint32_t prefix) {
  return &topology->igp->targets.items[prefix - topology->switches.count];
}

static inline uint32_t prefix_of_target(const Topology *topology, uint32_t target) {
  bool is_prefix = topology->igp && target >= topology->switches.count &&
                   prefix_target(topology, target)->match != NO_HANDLE;
  return is_prefix ? target : NO_PREFIX;
}

// For checking a message: whether the prefix is none, or one that these switches own.
static inline bool is_prefix_of(const Topology *topology, uint32_t prefix, SwitchSet switches) {
  return prefix == NO_PREFIX ||
         (prefix < count_possible_targets(topology) && prefix_of_target(topology, prefix) &&
          is_same_list(switches_of_target(topology, &prefix), switches));
}
