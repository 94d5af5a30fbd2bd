#include "common/base/simd/portable.h"

#include "common/load/sampling/kernel.h"

const LaneKernel PORTABLE_KERNEL = {find_distances, route};
