#include "common/load/order.h"

static void assign_turns(SwitchOrder *order, size_t switch_count) {
  for (uint32_t turn = 0; turn < switch_count; turn++)
    order->turns[order->switches[turn]] = turn;
}

// Merges the orphans, which the search has sorted, with the other switches of `earlier`.
static void merge_orphans(SwitchOrder *order, const ShortestPaths *paths, IndexList earlier) {
  const Outage *outage = paths->outage;
  size_t switch_count = outage->graph->topology->switches.count;
  FOR_EACH (orphan, outage->orphans)
    order->turns[*orphan] = NO_HANDLE;
  SwitchIndex *next = order->switches = allocate(switch_count, sizeof *next);
  size_t settled = 0;
  FOR_EACH (at, earlier) {
    if (order->turns[*at] == NO_HANDLE)
      continue;
    while (settled < outage->settled.count && is_nearer(paths, outage->settled.items[settled], *at))
      *next++ = outage->settled.items[settled++];
    *next++ = *at;
  }
  while (settled < outage->settled.count)
    *next++ = outage->settled.items[settled++];
  FOR_EACH (orphan, outage->orphans)
    if (!has_path(paths, *orphan))
      *next++ = *orphan;
  assign_turns(order, switch_count);
}

SwitchOrder order_of_paths(const ShortestPaths *paths, SwitchIndex destination) {
  SwitchOrder order = {.turns =
                           allocate_zeroed(paths->outage->graph->topology->switches.count, sizeof(uint32_t))};
  merge_orphans(&order, paths, (IndexList){&destination, 1});
  return order;
}

void order_release(SwitchOrder *order) {
  free(order->switches);
  free(order->turns);
}

SwitchIndex *order_follow_repair(SwitchOrder *order, const ShortestPaths *paths) {
  SwitchIndex *earlier = order->switches;
  merge_orphans(order, paths, (IndexList){earlier, paths->outage->graph->topology->switches.count});
  return earlier;
}

void order_restore(SwitchOrder *order, SwitchIndex *earlier, size_t switch_count) {
  free(order->switches);
  order->switches = earlier;
  assign_turns(order, switch_count);
}
