// The 32-byte registers of AVX2. See types.h.
#pragma once

#include <immintrin.h>

#define VECTOR_BYTES 32
#define KERNEL_TARGET __attribute__((target("avx2")))
#include "common/base/simd/types.h"

KERNEL_INLINE LaneSet equal_lanes(Register a, Register b, size_t size) {
  if (size == 8)
    return (unsigned)_mm256_movemask_pd((__m256d)_mm256_cmpeq_epi64((__m256i)a, (__m256i)b));
  if (size == 4)
    return (unsigned)_mm256_movemask_ps((__m256)_mm256_cmpeq_epi32((__m256i)a, (__m256i)b));
  __m256i equal = _mm256_cmpeq_epi16((__m256i)a, (__m256i)b);
  return (unsigned)_mm_movemask_epi8(
      _mm_packs_epi16(_mm256_castsi256_si128(equal), _mm256_extracti128_si256(equal, 1)));
}

KERNEL_INLINE Register least_of(Register a, Register b, size_t size) {
  return (Register)(size == 2   ? _mm256_min_epi16((__m256i)a, (__m256i)b)
                    : size == 4 ? _mm256_min_epi32((__m256i)a, (__m256i)b)
                                : _mm256_blendv_epi8((__m256i)a, (__m256i)b,
                                                     _mm256_cmpgt_epi64((__m256i)a, (__m256i)b)));
}

// All bits are set in the lanes that are listed.
KERNEL_INLINE __m256i mask_of(LaneSet lanes, size_t size) {
  __m256i bits = size == 2 ? _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192,
                                               16384, INT16_MIN)
                 : size == 4 ? _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128)
                             : _mm256_setr_epi32(1, 1, 2, 2, 4, 4, 8, 8);
  return size == 2 ? _mm256_cmpeq_epi16(_mm256_set1_epi16((int16_t)lanes) & bits, bits)
                   : _mm256_cmpeq_epi32(_mm256_set1_epi32((int32_t)lanes) & bits, bits);
}

KERNEL_INLINE Register replace_lanes(Register a, Register b, LaneSet lanes, size_t size) {
  return (Register)_mm256_blendv_epi8((__m256i)a, (__m256i)b, mask_of(lanes, size));
}

KERNEL_INLINE Floats only_lanes(Floats amounts, LaneSet lanes) {
  return (Floats)((Register)amounts & *(const Register *)FLOAT_MASKS[lanes & UINT8_MAX]);
}

KERNEL_INLINE LaneSet lanes_above(Floats amounts, float least) {
  return (unsigned)_mm256_movemask_ps((__m256)(amounts > least));
}

KERNEL_INLINE Floats greater_of(Floats a, Floats b) { return _mm256_max_ps(a, b); }

KERNEL_INLINE FourFloats fold_to_four(Floats amounts) {
  return _mm256_castps256_ps128(amounts) + _mm256_extractf128_ps(amounts, 1);
}
