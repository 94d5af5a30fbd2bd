// The 16-byte registers that every processor has, as the compiler chooses to use them. See types.h.
#pragma once

#define VECTOR_BYTES 16
#define KERNEL_TARGET
#include "common/base/simd/types.h"

typedef int16_t Shorts __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t Ints __attribute__((vector_size(VECTOR_BYTES)));
typedef int64_t Longs __attribute__((vector_size(VECTOR_BYTES)));

// Each lane has its own bit of a set.
KERNEL_INLINE Register bits_of_lanes(size_t size) {
  return size == 2   ? (Register)(Shorts){1, 2, 4, 8, 16, 32, 64, 128}
         : size == 4 ? (Register)(Ints){1, 2, 4, 8}
                     : (Register){1, 2};
}

KERNEL_INLINE Register equal_mask(Register a, Register b, size_t size) {
  return size == 2   ? (Register)((Shorts)a == (Shorts)b)
         : size == 4 ? (Register)((Ints)a == (Ints)b)
                     : (Register)(a == b);
}

// A product adds up the four parts of a word in its highest.
KERNEL_INLINE LaneSet lanes_of_mask(Register mask, size_t size) {
  Register bits = mask & bits_of_lanes(size);
  return (bits[0] | bits[1]) * 0x0001000100010001 >> 48;
}

KERNEL_INLINE LaneSet equal_lanes(Register a, Register b, size_t size) {
  return lanes_of_mask(equal_mask(a, b, size), size);
}

KERNEL_INLINE Register choose(Register mask, Register if_set, Register otherwise) {
  return (if_set & mask) | (otherwise & ~mask);
}

KERNEL_INLINE Register least_of(Register a, Register b, size_t size) {
  return choose(size == 2   ? (Register)((Shorts)a < (Shorts)b)
                : size == 4 ? (Register)((Ints)a < (Ints)b)
                            : (Register)((Longs)a < (Longs)b),
                a, b);
}

KERNEL_INLINE Register replace_lanes(Register a, Register b, LaneSet lanes, size_t size) {
  Register bits = bits_of_lanes(size);
  return choose(equal_mask((Register)((Shorts){0} + (int16_t)(lanes & UINT8_MAX)) & bits, bits, size), b, a);
}

KERNEL_INLINE Floats only_lanes(Floats amounts, LaneSet lanes) {
  return (Floats)((Register)amounts & *(const Register *)FLOAT_MASKS[lanes & 0xF]);
}

KERNEL_INLINE LaneSet lanes_above(Floats amounts, float least) {
  return lanes_of_mask((Register)(amounts > least), sizeof(float));
}

KERNEL_INLINE Floats greater_of(Floats a, Floats b) {
  return (Floats)choose((Register)(a > b), (Register)a, (Register)b);
}

KERNEL_INLINE FourFloats fold_to_four(Floats amounts) { return amounts; }
