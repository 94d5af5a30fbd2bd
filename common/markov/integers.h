// Arrays of GMP integers.
#pragma once

#include "common/base/rational.h"

#include <stdbool.h>
#include <string.h>

static inline mpz_ptr integers_new(size_t count) {
  mpz_ptr integers = allocate(count, sizeof *integers);
  for (size_t i = 0; i < count; i++)
    mpz_init(integers + i);
  return integers;
}

static inline void integers_free(mpz_ptr integers, size_t count) {
  for (size_t i = 0; i < count; i++)
    mpz_clear(integers + i);
  free(integers);
}

static inline void integers_scale(mpz_ptr integers, size_t count, mpz_srcptr factor) {
  for (size_t i = 0; i < count; i++)
    mpz_mul(integers + i, integers + i, factor);
}

// For integers of one sign. Where they are equal, this is several times as fast as mpz_cmp().
static inline bool are_equal(mpz_srcptr a, mpz_srcptr b) {
  return mpz_size(a) == mpz_size(b) && memcmp(a->_mp_d, b->_mp_d, mpz_size(a) * sizeof(mp_limb_t)) == 0;
}

// Denominators mostly divide one another, which is quicker to see than their gcd.
static inline void raise_to_multiple(mpz_ptr multiple, mpz_srcptr divisor) {
  if (are_equal(multiple, divisor))
    return;
  if (mpz_cmp_ui(multiple, 1) == 0)
    mpz_set(multiple, divisor);
  else if (!mpz_divisible_p(multiple, divisor))
    mpz_lcm(multiple, multiple, divisor);
}
