#include "common/tune/lanes/block.h"

#ifdef __x86_64__
#include "common/base/simd/avx2.h"

#include "common/tune/lanes/kernel.h"

const BlockKernel AVX2_BLOCK_KERNEL = {route_anew, reroute, score_block, undo_changes};
#endif
