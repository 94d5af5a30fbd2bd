// Sparse rows of Reals, and conversions to and from rationals and between scales.
// Within a row nearly every scale is 0, and a long double then has room for a product as it is.
#include "common/base/real.h"

#include <math.h>

long double real_at_scale(Real a, int32_t scale) {
  return a.scale == scale ? a.mantissa : scalblnl(a.mantissa, ((long)a.scale - scale) * SCALE_BITS);
}

Real real_add_dot_product(Real sum, const Real *entries, const uint32_t *columns, size_t start, size_t end,
                          const Real *vector) {
  long double plain = 0;
  size_t i = start;
  for (; i < end && !(entries[i].scale | vector[columns[i]].scale); i++)
    plain += entries[i].mantissa * vector[columns[i]].mantissa;
  sum = real_add(sum, real_make(plain, 0));
  for (; i < end; i++)
    real_add_product(&sum, entries[i], vector[columns[i]]);
  return sum;
}

void real_add_scaled(Real *vector, const Real *entries, const uint32_t *columns, size_t start, size_t end,
                     Real factor) {
  for (size_t i = start; i < end; i++)
    real_add_product(&vector[columns[i]], factor, entries[i]);
}

// Points `view` at the two leading limbs, and returns the number of bits below them.
static long view_leading_limbs(mpz_ptr view, mpz_srcptr number) {
  long size = (long)mpz_size(number);
  long skipped = size > 2 ? size - 2 : 0;
  mpz_roinit_n(view, mpz_limbs_read(number) + skipped, size - skipped);
  return skipped * GMP_NUMB_BITS;
}

Real real_from_fraction(mpq_srcptr value) {
  if (mpz_size(mpq_numref(value)) <= 1 && mpz_size(mpq_denref(value)) == 1)
    return (Real){
        (long double)mpz_getlimbn(mpq_numref(value), 0) / (long double)mpz_getlimbn(mpq_denref(value), 0), 0};
  mpq_t leading;
  long exponent = view_leading_limbs(mpq_numref(leading), mpq_numref(value)) -
                  view_leading_limbs(mpq_denref(leading), mpq_denref(value));
  long double mantissa = fraction_to_float(leading);
  if (exponent)
    mantissa = scalblnl(mantissa, exponent % SCALE_BITS);
  return real_make(mantissa, (int32_t)(exponent / SCALE_BITS));
}

Real real_complement(mpq_srcptr probability, Real value) {
  long double plain = real_at_scale(value, 0);
  if (plain <= 0.5L)
    return (Real){1 - plain, 0};
  mpq_t rest;
  mpq_init(rest);
  mpz_sub(mpq_numref(rest), mpq_denref(probability), mpq_numref(probability));
  mpz_set(mpq_denref(rest), mpq_denref(probability));
  Real complement = real_from_fraction(rest);
  mpq_clear(rest);
  return complement;
}

Rational rational_from_real(Rationals *table, Real a) {
  if (a.scale == 0)
    return rational_from_float(table, a.mantissa);
  mpq_t value;
  mpq_init(value);
  mpq_set(value, rational_value(table, rational_from_float(table, a.mantissa)));
  (a.scale < 0 ? mpq_div_2exp : mpq_mul_2exp)(value, value, (mp_bitcnt_t)labs(a.scale) * SCALE_BITS);
  Rational number = rational_intern(table, value);
  mpq_clear(value);
  return number;
}
