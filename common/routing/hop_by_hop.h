// Routes in which each switch chooses its next hops by itself, so that no cost need fall along them. A
// switch's distance is then a height: 0 at a destination, and elsewhere above that of each next hop. Traffic
// that reaches a forwarding cycle is lost there, so its switches become dead ends. Only a trace keeps it.
#pragma once

#include "common/routing/routes.h"

// Adds the switch's best links, of which it has none yet. Returns whether it is a destination.
// With none, each switch has its best links already, and a distance of 0 or 1 for whether it is one.
typedef bool HopChooser(Routes *routes, SwitchIndex at);

// These three are a protocol's `find`, `repair` and `trace`. The first two return whether they have met a
// cycle. Where nothing can fail, a cycle stays as it is, and a dead end has no route.
bool choose_all_hops(Routes *routes, HopChooser *choose);

// Only these switches may choose differently now, unless the routes have a cycle: then list all. The list may
// repeat them.
bool choose_hops_again(Routes *routes, HopChooser *choose, IndexList switches);

// Returns whether all its packets arrive.
bool choose_hops_from(Routes *routes, HopChooser *choose, SwitchIndex source);
