#include "common/formula/integer_polynomial.h"

#include <sys/param.h>

static mpz_ptr scaled_coefficients(const Polynomial *polynomial, mpz_srcptr scale, size_t length) {
  mpz_ptr integers = integers_new(length);
  for (size_t i = 0; i < polynomial->count; i++)
    scale_to_integer(integers + i, &polynomial->items[i], scale);
  return integers;
}

IntegerRatio integer_ratio_of(const RationalFunction *function) {
  size_t length = MAX(function->numerator.count, function->denominator.count);
  mpz_t scale;
  mpz_init_set_ui(scale, 1);
  cover_denominators(&function->numerator, scale);
  cover_denominators(&function->denominator, scale);
  IntegerRatio ratio = {scaled_coefficients(&function->numerator, scale, length),
                        scaled_coefficients(&function->denominator, scale, length), length};
  mpz_clear(scale);
  return ratio;
}

void integer_ratio_release(IntegerRatio *ratio) {
  integers_free(ratio->numerator, ratio->length);
  integers_free(ratio->denominator, ratio->length);
}

void evaluate_at_dyadic(mpz_ptr value, mpz_srcptr coefficients, size_t length, mpz_srcptr point,
                        size_t shift) {
  mpz_t term;
  mpz_init(term);
  mpz_set_ui(value, 0);
  for (size_t i = length; i--;) {
    mpz_mul(value, value, point);
    mpz_mul_2exp(term, coefficients + i, shift * (length - 1 - i));
    mpz_add(value, value, term);
  }
  mpz_clear(term);
}
