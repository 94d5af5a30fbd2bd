#include "common/formula/rational_function.h"

#include "common/formula/integer_polynomial.h"

#include <math.h>

mpq_ptr add_coefficient(Polynomial *polynomial) {
  PUSH(*polynomial, {0});
  mpq_init(&LAST(*polynomial));
  return &LAST(*polynomial);
}

void trim_polynomial(Polynomial *polynomial) {
  while (polynomial->count && !mpq_sgn(&LAST(*polynomial)))
    mpq_clear(&POP(*polynomial));
}

size_t lowest_degree(const Polynomial *polynomial) {
  size_t degree = 0;
  while (!mpq_sgn(&polynomial->items[degree]))
    degree++;
  return degree;
}

void cover_denominators(const Polynomial *polynomial, mpz_ptr multiple) {
  FOR_EACH (coefficient, *polynomial)
    raise_to_multiple(multiple, mpq_denref(coefficient));
}

// The terms cancel to many digits, so the sums are exact.
void evaluate_function(const RationalFunction *function, const double *points, size_t count,
                       long double *values) {
  IntegerRatio whole = integer_ratio_of(function);
  mpq_t point, value;
  mpq_inits(point, value, NULL);
  for (size_t i = 0; i < count; i++) {
    mpq_set_d(point, points[i]);
    size_t shift = mpz_sizeinbase(mpq_denref(point), 2) - 1;
    evaluate_at_dyadic(mpq_numref(value), whole.numerator, whole.length, mpq_numref(point), shift);
    evaluate_at_dyadic(mpq_denref(value), whole.denominator, whole.length, mpq_numref(point), shift);
    int sign = mpz_sgn(mpq_numref(value)) * mpz_sgn(mpq_denref(value));
    values[i] = mpz_sgn(mpq_denref(value)) ? sign * fraction_to_float(value) : NAN;
  }
  mpq_clears(point, value, NULL);
  integer_ratio_release(&whole);
}

// A float gives the length, and another the sign of each coefficient, as a fraction on the wire has none.
void pack_polynomial(NumberPacker *packer, const Polynomial *polynomial) {
  pack_float(packer, polynomial->count);
  FOR_EACH (coefficient, *polynomial) {
    __mpq_struct magnitude = *coefficient;
    mpz_abs(mpq_numref(&magnitude), mpq_numref(&magnitude)); // in place, so the limbs are not touched
    pack_float(packer, mpq_sgn(coefficient) < 0);
    pack_fraction(packer, &magnitude);
  }
}

void pack_function(NumberPacker *packer, const RationalFunction *function) {
  pack_polynomial(packer, &function->numerator);
  pack_polynomial(packer, &function->denominator);
}

void unpack_polynomial(NumberUnpacker *unpacker, Polynomial *polynomial) {
  long double length = unpack_float(unpacker);
  while (polynomial->count < length && !unpacker->is_flawed) {
    bool is_negative = unpack_float(unpacker) != 0;
    mpq_srcptr magnitude = unpack_fraction(unpacker);
    unpacker->is_flawed |= !magnitude;
    if (magnitude)
      (is_negative ? mpq_neg : mpq_set)(add_coefficient(polynomial), magnitude);
  }
  trim_polynomial(polynomial);
}

void unpack_function(NumberUnpacker *unpacker, RationalFunction *function) {
  unpack_polynomial(unpacker, &function->numerator);
  unpack_polynomial(unpacker, &function->denominator);
}

void polynomial_release(Polynomial *polynomial) {
  FOR_EACH (coefficient, *polynomial)
    mpq_clear(coefficient);
  RELEASE(*polynomial);
}

void rational_function_release(RationalFunction *function) {
  polynomial_release(&function->numerator);
  polynomial_release(&function->denominator);
}
