#include "common/load/sampling/lanes.h"

#ifdef __x86_64__
#include "common/base/simd/avx512.h"

#include "common/load/sampling/kernel.h"

const LaneKernel AVX512_KERNEL = {find_distances, route};
#endif
