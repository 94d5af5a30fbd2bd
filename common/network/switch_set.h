// A set of switches, such as the destinations of an anycast. It borrows its items.
#pragma once

#include "common/base/index_lists.h"
#include "common/network/topology.h"

typedef IndexList SwitchSet; // rising

static inline SwitchSet only_switch(const SwitchIndex *index) { return (SwitchSet){index, 1}; }

static inline bool has_switch(SwitchSet set, SwitchIndex index) {
  size_t low = 0;
  for (size_t high = set.count; low < high;) {
    size_t middle = (low + high) / 2;
    if (set.items[middle] < index)
      low = middle + 1;
    else
      high = middle;
  }
  return low < set.count && set.items[low] == index;
}
