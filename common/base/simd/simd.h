// Which vector registers the kernels use. A kernel is written once, in the functions that types.h lists, and
// compiled once with each of avx512.h, avx2.h and portable.h. All three give the same bits.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The widest first.
typedef enum { SIMD_AVX512, SIMD_AVX2, SIMD_PORTABLE, SIMD_KIND_COUNT } SimdKind;

// A bit for each lane.
typedef uint64_t LaneSet;

bool has_simd(SimdKind kind);

// The widest that this processor has, or the one that $PNK_VECTORS names if it has that.
SimdKind choose_simd(void);

// For registers that take no set of bits as a mask: at each such set, eight floats' worth of ones and zeros.
extern const uint32_t FLOAT_MASKS[UINT8_MAX + 1][8];

// A word with a copy of the integer in each of its lanes, which have `size` bytes.
static inline uint64_t fill_word(uint64_t integer, size_t size) {
  for (size_t bits = 8 * size; bits < 64; bits *= 2)
    integer |= integer << bits;
  return integer;
}
