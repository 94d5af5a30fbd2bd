#include "common/base/simd/simd.h"

#include <stdlib.h>
#include <string.h>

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

bool has_simd(SimdKind kind) {
#ifdef __x86_64__
  if (kind == SIMD_AVX512)
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  if (kind == SIMD_AVX2)
    return __builtin_cpu_supports("avx2");
#endif
  return kind == SIMD_PORTABLE;
}

SimdKind choose_simd(void) {
  static const char *const NAMES[] = {"avx512", "avx2", "portable"};
  const char *wanted = getenv("PNK_VECTORS");
  for (SimdKind kind = 0; wanted && kind < SIMD_KIND_COUNT; kind++)
    if (has_simd(kind) && strcmp(wanted, NAMES[kind]) == 0)
      return kind;
  SimdKind widest = 0;
  while (!has_simd(widest))
    widest++;
  return widest;
}
