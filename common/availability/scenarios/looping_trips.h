// A trip on traced routes that have a forwarding cycle. The packet draws its next hop anew at each visit, so
// it leaves a cycle that has a way out.
#pragma once

#include "common/availability/scenarios/rerouting.h"

// How the trip may end: each `exit` is 0 for a packet that does not count, and else 1 plus the switch that
// delivers it. It holds until the next call.
const SolvedExit *solve_looping_trip(Rerouting *rerouting, SwitchIndex source);
