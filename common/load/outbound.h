// The traffic for external destinations. A failure anywhere may move any router's exit, so it is routed anew
// in each scenario. The destinations share the IGP's trees, and with tunnels, one pass for each exit's
// router.
#pragma once

#include "common/load/flows.h"

// NULL if no demand has an external target. Its loads are not yet in the flows'.
Outbound *outbound_new(Flows *flows);
void outbound_free(Outbound *outbound);

// Follows a change of the flows' unit, whose amounts had this width.
void rescale_outbound(Flows *flows, size_t width, mpz_srcptr factor);

// Routes under the present failures, and adds to `loads` the difference that the latest has made; with none,
// all that is routed. `touched` gets a bit for each load that changes, and may be NULL. It may set
// `missing_factor`.
void route_outbound(Flows *flows, Limb *loads, Limb *touched);
