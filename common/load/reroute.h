// Moves the traffic for one destination. Both functions add to `loads`, and may set `missing_factor`.
#pragma once

#include "common/load/flows.h"

Divisor divisor_of(uint32_t number);

// Sends the amounts in `pending` along paths that shortest_paths_to() has just found.
void route_destination(Flows *flows, size_t destination, Limb *loads);

// Repairs the paths after the latest failure, and applies the difference that this makes. If the failure
// `is_last`, only `loads` changes.
void reroute_destination(Flows *flows, size_t index, bool is_last, Limb *loads);
