// Non-negative floating-point numbers that neither underflow nor overflow: a long double with a second
// exponent. There is no subtraction, so every result is accurate relative to its own size.
#pragma once

#include "common/base/rational.h"

#include <float.h>
#include <stdbool.h>

// mantissa * 2^(SCALE_BITS * scale). A zeroed value is 0.
typedef struct __attribute__((packed, aligned(4))) {
  long double mantissa;
  int32_t scale;
} Real;

enum { SCALE_BITS = 1000 };
_Static_assert(LDBL_MAX_EXP >= 16384 && LDBL_MANT_DIG >= 64,
               "pnk needs a long double with the range and the digits of x86-64's, or of AArch64's on Linux");
#define SCALE_UNIT 0x1p1000
#define REAL_ZERO ((Real){0, 0})
#define REAL_ONE ((Real){1, 0})

static inline bool real_is_zero(Real a) { return a.mantissa == 0; }

// For a mantissa that is out of range by a few units at most.
static inline Real real_make(long double mantissa, int32_t scale) {
  for (; __builtin_expect(mantissa < 1 / SCALE_UNIT, 0) && mantissa > 0; scale--)
    mantissa *= SCALE_UNIT;
  for (; __builtin_expect(mantissa > SCALE_UNIT, 0); scale++)
    mantissa /= SCALE_UNIT;
  return (Real){mantissa, scale};
}

static inline Real real_multiply(Real a, Real b) {
  return real_make(a.mantissa * b.mantissa, a.scale + b.scale);
}
static inline Real real_divide(Real a, Real b) {
  return real_make(a.mantissa / b.mantissa, a.scale - b.scale);
}

// The mantissa that `a` has at another scale. This may underflow or overflow.
long double real_at_scale(Real a, int32_t scale) __attribute__((const));

static inline Real real_add(Real a, Real b) {
  if (__builtin_expect(a.scale == b.scale, 1))
    return (Real){a.mantissa + b.mantissa, a.scale};
  if (real_is_zero(a) || real_is_zero(b))
    return real_is_zero(a) ? b : a;
  int32_t scale = a.scale > b.scale ? a.scale : b.scale;
  return real_make(real_at_scale(a, scale) + real_at_scale(b, scale), scale);
}

// The sign of a - b.
static inline int real_compare(Real a, Real b) {
  if (a.scale == b.scale || real_is_zero(a) || real_is_zero(b))
    return ORDER(a.mantissa, b.mantissa);
  int32_t scale = a.scale > b.scale ? a.scale : b.scale;
  return ORDER(real_at_scale(a, scale), real_at_scale(b, scale));
}

static inline void real_add_product(Real *sum, Real a, Real b) { *sum = real_add(*sum, real_multiply(a, b)); }

// Both take a sparse row: the entries from `start` to before `end`, and their columns.
Real real_add_dot_product(Real sum, const Real *entries, const uint32_t *columns, size_t start, size_t end,
                          const Real *vector);
void real_add_scaled(Real *vector, const Real *entries, const uint32_t *columns, size_t start, size_t end,
                     Real factor);

Real real_from_fraction(mpq_srcptr value);

// 1 - probability, whose value is known. It subtracts in floating point only where nothing cancels.
Real real_complement(mpq_srcptr probability, Real value);

// Exact.
Rational rational_from_real(Rationals *table, Real a);

// Chains repeat a few weights many times. Set `rationals`, and zero the rest.
enum { CACHED_REALS = 256 };
typedef struct {
  const Rationals *rationals;
  Rational keys[CACHED_REALS];
  Real values[CACHED_REALS];
} RealCache;

static inline Real real_from_rational(RealCache *cache, Rational number) {
  size_t slot = number % CACHED_REALS;
  if (cache->keys[slot] != number) {
    cache->keys[slot] = number;
    cache->values[slot] = real_from_fraction(rational_value(cache->rationals, number));
  }
  return cache->values[slot];
}
