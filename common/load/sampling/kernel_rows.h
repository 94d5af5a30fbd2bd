// Arithmetic on whole rows. A file of common/base/simd must be included first.
//
// Floats are only added and divided, lane by lane, and a sum across lanes takes one fixed order. So the width
// of a register changes no bit of a result.
#pragma once

#include "common/load/sampling/lanes.h"

enum {
  AMOUNT_REGISTERS = BLOCK_LANES / FLOAT_LANES,
  MOST_ROW_REGISTERS = BLOCK_LANES * sizeof(uint64_t) / VECTOR_BYTES,
};

#define FOR_EACH_REGISTER(i, size)                                                                           \
  _Pragma("GCC unroll 32") for (size_t(i) = 0; (i) < BLOCK_LANES * (size) / VECTOR_BYTES; (i)++)

typedef struct {
  Floats parts[AMOUNT_REGISTERS];
} Amounts;

KERNEL_INLINE Register *row_of(uint8_t *rows, size_t vertex, size_t size) {
  return (Register *)(rows + vertex * BLOCK_LANES * size);
}

// No sum of two distances carries into the next lane, so whole words can be added.
KERNEL_INLINE LaneSet lanes_through(const Register *tail, const Register *head, uint64_t length,
                                    size_t size) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER(i, size)
  lanes |= equal_lanes(tail[i], head[i] + length, size) << i * VECTOR_BYTES / size;
  return lanes;
}

KERNEL_INLINE LaneSet lanes_at(const Register *row, uint64_t distance, size_t size) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER(i, size)
  lanes |= equal_lanes(row[i], spread_word(distance), size) << i * VECTOR_BYTES / size;
  return lanes;
}

KERNEL_INLINE void copy_row(Register *to, const Register *from, size_t size) {
  FOR_EACH_REGISTER(i, size)
  to[i] = from[i];
}

KERNEL_INLINE Amounts *amounts_in(const LaneAmounts *row) { return (Amounts *)row; }

KERNEL_INLINE Amounts amounts_of(float value) {
  Amounts amounts;
  FOR_EACH_REGISTER(i, sizeof(float))
  amounts.parts[i] = (Floats){0} + value;
  return amounts;
}

KERNEL_INLINE Amounts amounts_in_lanes(const Amounts *amounts, LaneSet lanes) {
  Amounts kept;
  FOR_EACH_REGISTER(i, sizeof(float))
  kept.parts[i] = only_lanes(amounts->parts[i], lanes >> i * FLOAT_LANES);
  return kept;
}

KERNEL_INLINE LaneSet lanes_with_amounts(const Amounts *amounts) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER(i, sizeof(float))
  lanes |= lanes_above(amounts->parts[i], 0) << i * FLOAT_LANES;
  return lanes;
}

KERNEL_INLINE void add_amounts(Amounts *sum, const Amounts *more) {
  FOR_EACH_REGISTER(i, sizeof(float))
  sum->parts[i] += more->parts[i];
}

// Adds the upper half of the lanes to the lower, until one is left.
KERNEL_INLINE float sum_of_lanes(Amounts amounts) {
  _Pragma("GCC unroll 4") for (size_t half = AMOUNT_REGISTERS / 2; half; half /= 2)
      _Pragma("GCC unroll 8") for (size_t i = 0; i < half; i++) amounts.parts[i] += amounts.parts[i + half];
  FourFloats four = fold_to_four(amounts.parts[0]);
  return (four[0] + four[2]) + (four[1] + four[3]);
}
