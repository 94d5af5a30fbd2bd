// Routes a scenario 64 destinations at a time, in floats and vector registers; see lanes.h.
#pragma once

#include "common/load/sampling/lanes.h"

extern const LaneKernel *const KERNELS[SIMD_KIND_COUNT];

typedef struct LaneRouter LaneRouter;

// NULL unless routes are shortest paths, a distance fits a word and each share of the traffic a float. That
// depends on the question alone. It borrows the shares. `state` has no events.
LaneRouter *lane_router_new(const VolumeShares *shares, const RoutingGraph *graph, LinkState *state,
                            const LaneKernel *kernel);
void lane_router_free(LaneRouter *router);

// Adds to the loads.
void route_in_lanes(LaneRouter *router, DownParts down, SampleLoads loads);
