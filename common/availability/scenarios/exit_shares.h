// By which exits a packet to an external destination leaves.
#pragma once

#include "common/availability/scenarios/rerouting.h"

// Appends to the rerouting's `shares`, for the trip that rerouted_loss() has just followed. The question must
// count every packet that leaves.
void list_exit_shares(Rerouting *rerouting, SwitchIndex source);
