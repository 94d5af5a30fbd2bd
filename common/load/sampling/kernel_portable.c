// The kernel in the 16-byte registers that every processor has, as the compiler chooses to use them.
#define VECTOR_BYTES 16
#define KERNEL_TARGET
#include "common/load/sampling/kernel_types.h"

#define MASK(set, lane) ((set) >> (lane)&1 ? UINT32_MAX : 0)
#define MASKS_1(set)                                                                                         \
  {                                                                                                          \
    MASK(set, 0), MASK(set, 1), MASK(set, 2), MASK(set, 3), MASK(set, 4), MASK(set, 5), MASK(set, 6),        \
        MASK(set, 7)                                                                                         \
  }
#define MASKS_4(set) MASKS_1(set), MASKS_1((set) + 1), MASKS_1((set) + 2), MASKS_1((set) + 3)
#define MASKS_16(set) MASKS_4(set), MASKS_4((set) + 4), MASKS_4((set) + 8), MASKS_4((set) + 12)
#define MASKS_64(set) MASKS_16(set), MASKS_16((set) + 16), MASKS_16((set) + 32), MASKS_16((set) + 48)
_Alignas(64) const uint32_t FLOAT_MASKS[UINT8_MAX + 1][8] = {MASKS_64(0), MASKS_64(64), MASKS_64(128),
                                                             MASKS_64(192)};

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

KERNEL_INLINE LaneSet nonzero_lanes(Floats amounts) {
  return lanes_of_mask((Register)(amounts > 0), sizeof(float));
}

KERNEL_INLINE FourFloats fold_to_four(Floats amounts) { return amounts; }

#include "common/load/sampling/kernel.h"

static bool is_supported(void) { return true; }

const LaneKernel PORTABLE_KERNEL = {"portable", is_supported, find_distances, route};
