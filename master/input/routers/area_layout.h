// The areas of a database, as they were when it was printed. No flag changes what explains a summary.
#pragma once

#include "common/network/igp.h"
#include "master/input/routers/wiring.h"

// It borrows the wiring. Each array but the first is by presence.
typedef struct {
  const Wiring *wiring;
  const Lsdb *lsdb;
  const SwitchIndex *switches; // by router; NO_SWITCH for one that has no LSA, or is left out
  uint32_t *areas;             // as the topology numbers them
  uint32_t *parts;             // a presence that stands for all that its area's links join to it
  uint32_t *flags;             // MemberFlags
  uint32_t area_count;
  IndexLists of_router; // its presences
  Handles borders;      // the routers that are in the backbone and another area
  bool has_twin_levels; // IS-IS: both levels have all routers and links, with the same metrics, and count as
                        // one
} AreaLayout;

AreaLayout area_layout_of(const Wiring *wiring, const SwitchIndex *switches);
void area_layout_release(AreaLayout *layout);

static inline IndexList presences_of(const AreaLayout *layout, uint32_t router) {
  return index_list(&layout->of_router, router);
}

static inline bool is_border_router(const AreaLayout *layout, uint32_t router) {
  return list_has(view_list(layout->borders), router);
}
