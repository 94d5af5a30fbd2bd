// Deals the destinations out to blocks, and prepares each for the kernel.
#pragma once

#include "common/load/sampling/lanes.h"

typedef VECTOR(DestinationBlock) DestinationBlocks;

// `state` has no events. `task` gives the graph and the scratch.
DestinationBlocks blocks_new(const VolumeShares *shares, LinkState *state, const LaneKernel *kernel,
                             BlockTask task);
void blocks_release(DestinationBlocks *blocks);
