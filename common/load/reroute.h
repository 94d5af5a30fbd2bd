// Moves the traffic for one destination. Each function may set `missing_factor`.
#pragma once

#include "common/load/flows.h"

// Sends the amounts in `pending` along routes that routes_to() has just found.
void route_destination(Flows *flows, size_t index, Limb *loads);

// Updates the routes after the latest failure, and applies the difference that this makes.
void reroute_destination(Flows *flows, size_t index, Limb *loads);

// Adds to the flows' difference for each risk, and changes nothing else.
void try_on_destination(Flows *flows, size_t index, IndexList risks);
