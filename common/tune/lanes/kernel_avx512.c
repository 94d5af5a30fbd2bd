#include "common/tune/lanes/block.h"

#ifdef __x86_64__
#include "common/base/simd/avx512.h"

#include "common/tune/lanes/kernel.h"

const BlockKernel AVX512_BLOCK_KERNEL = {route_anew, reroute, score_block, undo_changes};
#endif
