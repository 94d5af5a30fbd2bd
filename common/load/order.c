#include "common/load/order.h"

static void assign_turns(SwitchOrder *order, size_t switch_count) {
  for (uint32_t turn = 0; turn < switch_count; turn++)
    order->turns[order->switches[turn]] = turn;
}

// Merges the switches that have moved, which are sorted, with the others of `earlier`.
static void merge_moved(SwitchOrder *order, const Routes *routes, IndexList earlier) {
  IndexList moved = latest_update(routes).moved;
  FOR_EACH (at, moved)
    order->turns[*at] = NO_HANDLE;
  SwitchIndex *next = order->switches = allocate(routes->topology->switches.count, sizeof *next);
  size_t taken = 0;
  FOR_EACH (at, earlier) {
    if (order->turns[*at] == NO_HANDLE)
      continue;
    while (taken < moved.count && is_nearer(routes, moved.items[taken], *at))
      *next++ = moved.items[taken++];
    *next++ = *at;
  }
  while (taken < moved.count)
    *next++ = moved.items[taken++];
  assign_turns(order, routes->topology->switches.count);
}

SwitchOrder order_of_routes(const Routes *routes) {
  SwitchOrder order = {.turns = allocate_zeroed(routes->topology->switches.count, sizeof(uint32_t))};
  merge_moved(&order, routes, routes->destination);
  return order;
}

void order_release(SwitchOrder *order) {
  free(order->switches);
  free(order->turns);
}

SwitchIndex *order_follow_update(SwitchOrder *order, const Routes *routes) {
  SwitchIndex *earlier = order->switches;
  merge_moved(order, routes, (IndexList){earlier, routes->topology->switches.count});
  return earlier;
}

void order_restore(SwitchOrder *order, SwitchIndex *earlier, size_t switch_count) {
  free(order->switches);
  order->switches = earlier;
  assign_turns(order, switch_count);
}
