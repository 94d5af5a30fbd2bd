// Routes a scenario one destination at a time, in doubles. It takes any protocol, lengths and volumes.
#pragma once

#include "common/load/sampling/traffic.h"

// Adds to the loads.
void route_one_by_one(const VolumeShares *shares, DownParts down, SampleLoads loads, ExitLoads exit_loads);
