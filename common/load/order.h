// The switches by their distance to one destination. With it, a set of bits serves as a priority queue.
#pragma once

#include "common/routing/routes.h"

typedef struct {
  SwitchIndex *switches; // nearest first, so the destination; those with no route last
  uint32_t *turns;       // by switch: its position there
} SwitchOrder;

// For routes that routes_to() has just found.
SwitchOrder order_of_routes(const Routes *routes);
void order_release(SwitchOrder *order);

// Follows the latest update of these routes. Returns the array of switches that it had, for order_restore().
SwitchIndex *order_follow_update(SwitchOrder *order, const Routes *routes);
void order_restore(SwitchOrder *order, SwitchIndex *earlier, size_t switch_count);
