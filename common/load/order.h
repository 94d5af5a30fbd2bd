// The switches by their distance to one destination. With it, a set of bits serves as a priority queue.
#pragma once

#include "common/routing/shortest_paths.h"

typedef struct {
  SwitchIndex *switches; // nearest first, so the destination; those with no path last
  uint32_t *turns;       // by switch: its position there
} SwitchOrder;

// For paths that shortest_paths_to() has just found.
SwitchOrder order_of_paths(const ShortestPaths *paths, SwitchIndex destination);
void order_release(SwitchOrder *order);

// Follows the latest repair of these paths. Returns the array of switches that it had, for order_restore().
SwitchIndex *order_follow_repair(SwitchOrder *order, const ShortestPaths *paths);
void order_restore(SwitchOrder *order, SwitchIndex *earlier, size_t switch_count);
