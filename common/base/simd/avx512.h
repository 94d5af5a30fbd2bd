// The 64-byte registers of AVX-512. See types.h.
#pragma once

#include <immintrin.h>

#define VECTOR_BYTES 64
#define KERNEL_TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2")))
#include "common/base/simd/types.h"

KERNEL_INLINE LaneSet equal_lanes(Register a, Register b, size_t size) {
  return size == 2   ? _mm512_cmpeq_epi16_mask((__m512i)a, (__m512i)b)
         : size == 4 ? _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b)
                     : _mm512_cmpeq_epi64_mask((__m512i)a, (__m512i)b);
}

KERNEL_INLINE Register least_of(Register a, Register b, size_t size) {
  return (Register)(size == 2   ? _mm512_min_epi16((__m512i)a, (__m512i)b)
                    : size == 4 ? _mm512_min_epi32((__m512i)a, (__m512i)b)
                                : _mm512_min_epi64((__m512i)a, (__m512i)b));
}

KERNEL_INLINE Register replace_lanes(Register a, Register b, LaneSet lanes, size_t size) {
  return (Register)(size == 2   ? _mm512_mask_mov_epi16((__m512i)a, (__mmask32)lanes, (__m512i)b)
                    : size == 4 ? _mm512_mask_mov_epi32((__m512i)a, (__mmask16)lanes, (__m512i)b)
                                : _mm512_mask_mov_epi64((__m512i)a, (__mmask8)lanes, (__m512i)b));
}

KERNEL_INLINE Floats only_lanes(Floats amounts, LaneSet lanes) {
  return _mm512_maskz_mov_ps((__mmask16)lanes, amounts);
}

KERNEL_INLINE LaneSet lanes_above(Floats amounts, float least) {
  return _mm512_cmp_ps_mask(amounts, _mm512_set1_ps(least), _CMP_GT_OQ);
}

KERNEL_INLINE Floats greater_of(Floats a, Floats b) { return _mm512_max_ps(a, b); }

KERNEL_INLINE FourFloats fold_to_four(Floats amounts) {
  __m256 eight = _mm512_castps512_ps256(amounts) + _mm512_extractf32x8_ps(amounts, 1);
  return _mm256_castps256_ps128(eight) + _mm256_extractf128_ps(eight, 1);
}
