#include "common/base/simd/portable.h"

#include "common/tune/lanes/kernel.h"

const BlockKernel PORTABLE_BLOCK_KERNEL = {route_anew, reroute, score_block, undo_changes};
