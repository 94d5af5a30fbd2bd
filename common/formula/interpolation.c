// FLINT interpolates over the integers. At the points 1, 2, ..., n, the values times (n - 1)! and their own
// denominators give whole coefficients.
#include "common/formula/interpolation.h"

#include "common/formula/flint.h"
#include "common/markov/integers.h"

static void read_coefficients(const fmpz_poly_t whole, mpz_srcptr scale, size_t parts,
                              Polynomial *polynomial) {
  mpz_t power;
  mpz_init_set_ui(power, 1);
  for (slong i = 0; i < whole->length; i++) {
    mpq_ptr coefficient = add_coefficient(polynomial);
    flint.fmpz_get_mpz(mpq_numref(coefficient), whole->coeffs + i);
    mpz_mul(mpq_numref(coefficient), mpq_numref(coefficient), power);
    mpq_set_den(coefficient, scale);
    mpq_canonicalize(coefficient);
    mpz_mul_ui(power, power, parts);
  }
  mpz_clear(power);
}

bool interpolate(const mpq_srcptr *values, size_t count, size_t parts, RationalFunction *function,
                 Error *error) {
  if (!load_flint(error))
    return false;
  mpz_t scale, integer;
  mpz_init_set_ui(scale, 1);
  mpz_init(integer);
  for (size_t i = 0; i < count; i++)
    raise_to_multiple(scale, mpq_denref(values[i]));
  mpz_fac_ui(integer, count - 1);
  mpz_mul(scale, scale, integer);
  fmpz *points = flint._fmpz_vec_init((slong)count), *heights = flint._fmpz_vec_init((slong)count);
  for (size_t i = 0; i < count; i++) {
    scale_to_integer(integer, values[i], scale);
    flint.fmpz_set_ui(points + i, i + 1);
    flint.fmpz_set_mpz(heights + i, integer);
  }
  fmpz_poly_t whole;
  flint.fmpz_poly_init(whole);
  flint.fmpz_poly_interpolate_fmpz_vec(whole, points, heights, (slong)count);
  read_coefficients(whole, scale, parts, &function->numerator);
  mpq_set_ui(add_coefficient(&function->denominator), 1, 1);
  flint.fmpz_poly_clear(whole);
  flint._fmpz_vec_clear(points, (slong)count);
  flint._fmpz_vec_clear(heights, (slong)count);
  mpz_clears(scale, integer, NULL);
  return true;
}
