// Arithmetic on whole rows. A file of common/base/simd must be included first.
//
// Floats are only added and divided, lane by lane, and a sum across lanes takes one fixed order. So the width
// of a register changes no bit of a result.
#pragma once

#include "common/load/sampling/lanes.h"

enum { ROW_LANES = BLOCK_LANES, MOST_ROW_REGISTERS = BLOCK_LANES * sizeof(uint64_t) / VECTOR_BYTES };

#include "common/base/simd/rows.h"

// No sum of two distances carries into the next lane, so whole words can be added.
KERNEL_INLINE LaneSet lanes_through(const Register *tail, const Register *head, uint64_t length,
                                    size_t size) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER (i, size)
    lanes |= equal_lanes(tail[i], head[i] + length, size) << i * VECTOR_BYTES / size;
  return lanes;
}

KERNEL_INLINE LaneSet lanes_at(const Register *row, uint64_t distance, size_t size) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER (i, size)
    lanes |= equal_lanes(row[i], spread_word(distance), size) << i * VECTOR_BYTES / size;
  return lanes;
}

KERNEL_INLINE Amounts *amounts_in(const LaneAmounts *row) { return (Amounts *)row; }

KERNEL_INLINE LaneSet lanes_with_amounts(const Amounts *amounts) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER (i, sizeof(float))
    lanes |= lanes_above(amounts->parts[i], 0) << i * FLOAT_LANES;
  return lanes;
}

// Adds the upper half of the lanes to the lower, until one is left.
KERNEL_INLINE float sum_of_lanes(Amounts amounts) {
  _Pragma("GCC unroll 4") for (size_t half = AMOUNT_REGISTERS / 2; half; half /= 2)
      _Pragma("GCC unroll 8") for (size_t i = 0; i < half; i++) amounts.parts[i] += amounts.parts[i + half];
  FourFloats four = fold_to_four(amounts.parts[0]);
  return (four[0] + four[2]) + (four[1] + four[3]);
}
