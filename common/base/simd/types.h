// The vector types, for a file that has defined VECTOR_BYTES and KERNEL_TARGET. That file goes on to define:
//
//   LaneSet equal_lanes(Register a, Register b, size_t size)    a bit for each integer of `size` bytes
//   Register least_of(Register a, Register b, size_t size)
//   Register replace_lanes(Register a, Register b, LaneSet lanes, size_t size)
//   Floats only_lanes(Floats amounts, LaneSet lanes)            the other lanes become 0
//   LaneSet lanes_above(Floats amounts, float least)
//   Floats greater_of(Floats a, Floats b)
//   FourFloats fold_to_four(Floats amounts)                     by adding the upper half to the lower
#pragma once

#include "common/base/simd/simd.h"
#include "common/base/vector.h"

#define KERNEL_INLINE ALWAYS_INLINE KERNEL_TARGET

typedef uint64_t Register __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef float Floats __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef float FourFloats __attribute__((vector_size(4 * sizeof(float))));

enum { FLOAT_LANES = VECTOR_BYTES / sizeof(float) };

KERNEL_INLINE Register spread_word(uint64_t word) { return (Register){0} + word; }
