// The vector types of a kernel whose file has defined VECTOR_BYTES and KERNEL_TARGET.
#pragma once

#include "common/load/sampling/lanes.h"

#define KERNEL_INLINE ALWAYS_INLINE KERNEL_TARGET

typedef uint64_t Register __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef float Floats __attribute__((vector_size(VECTOR_BYTES), may_alias));

// For registers that take no set of bits as a mask: at each such set, eight floats' worth of ones and zeros.
extern const uint32_t FLOAT_MASKS[UINT8_MAX + 1][8];

typedef float FourFloats __attribute__((vector_size(4 * sizeof(float))));
