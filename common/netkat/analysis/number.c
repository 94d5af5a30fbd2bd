#include "common/netkat/analysis/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define BELOW_ONE (1 - DBL_EPSILON / 2)

// With room to spare, so that a mean of such values is no subnormal.
static bool fits_double(long double value) { return value > 1e-280L && value < 1e280L; }

Number number_from_fraction(mpq_srcptr fraction, Precision precision) {
  long double value = mpq_sgn(fraction) ? fraction_to_float(fraction) : 0;
  bool fits = !mpq_sgn(fraction) || fits_double(value);
  Number number = {value < DBL_MAX ? (double)value : DBL_MAX,
                   fits && precision == APPROXIMATE ? NULL : fraction, precision == EXACT};
  int order = number.value == 1 ? mpq_cmp_ui(fraction, 1, 1) : 0;
  if (order)
    number.value = order < 0 ? BELOW_ONE : 1 + DBL_EPSILON;
  return number;
}

static void copy_integer(Arena *arena, mpz_ptr copy, mpz_srcptr integer) {
  size_t size = mpz_size(integer);
  mp_limb_t *limbs = arena_allocate(arena, (size + 1) * sizeof *limbs);
  limbs[0] = 0; // GMP may read one limb of a zero
  memcpy(limbs, mpz_limbs_read(integer), size * sizeof *limbs);
  mpz_roinit_n(copy, limbs, (mp_size_t)size);
}

Number keep_fraction(Arena *arena, mpq_srcptr fraction, Precision precision) {
  Number number = number_from_fraction(fraction, precision);
  if (number.fraction) {
    mpq_ptr copy = arena_allocate(arena, sizeof *copy);
    copy_integer(arena, mpq_numref(copy), mpq_numref(fraction));
    copy_integer(arena, mpq_denref(copy), mpq_denref(fraction));
    number.fraction = copy;
  }
  return number;
}

Number keep_float(Arena *arena, long double value) {
  if (value == 0 || fits_double(value))
    return number_from_double(value < 1 && (double)value == 1 ? BELOW_ONE : (double)value);
  int exponent;
  mpq_t fraction;
  mpq_init(fraction);
  mpq_set_d(fraction, (double)frexpl(value, &exponent));
  (exponent < 0 ? mpq_div_2exp : mpq_mul_2exp)(fraction, fraction, (mp_bitcnt_t)abs(exponent));
  Number number = keep_fraction(arena, fraction, APPROXIMATE);
  mpq_clear(fraction);
  return number;
}

Number keep_complement(Arena *arena, mpq_srcptr probability, Precision precision) {
  mpq_t rest;
  mpq_init(rest);
  mpz_sub(mpq_numref(rest), mpq_denref(probability), mpq_numref(probability));
  mpz_set(mpq_denref(rest), mpq_denref(probability));
  Number number = keep_fraction(arena, rest, precision);
  mpq_clear(rest);
  return number;
}

void keep_short_of_one(Number *probability, Number complement) {
  if (!probability->fraction && number_is_zero(complement))
    probability->value = 1;
  else if (!probability->fraction && probability->value >= 1)
    probability->value = BELOW_ONE;
}

int number_compare(Number a, Number b) {
  // Comparing long fractions takes two long products.
  if (fits_double(a.value) && fits_double(b.value) && fabs(a.value - b.value) > 4 * DBL_EPSILON * a.value)
    return ORDER(a.value, b.value);
  if (a.fraction && b.fraction)
    return ORDER(mpq_cmp(a.fraction, b.fraction), 0);
  if (!a.fraction && !b.fraction)
    return ORDER(a.value, b.value);
  mpq_t plain;
  mpq_init(plain);
  mpq_set_d(plain, a.fraction ? b.value : a.value);
  int order = a.fraction ? mpq_cmp(a.fraction, plain) : mpq_cmp(plain, b.fraction);
  mpq_clear(plain);
  return ORDER(order, 0);
}

void pack_number(NumberPacker *packer, Number number) {
  pack_fraction(packer, number.fraction);
  if (!number.fraction)
    pack_float(packer, number.value);
}

Number unpack_number(NumberUnpacker *unpacker, Precision precision, Arena *arena) {
  mpq_srcptr fraction = unpack_fraction(unpacker);
  if (fraction)
    return keep_fraction(arena, fraction, precision);
  long double value = unpack_float(unpacker);
  unpacker->is_flawed |= value > DBL_MAX;
  return number_from_double((double)value);
}
