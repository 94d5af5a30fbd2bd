// The threshold is the first root of numerator - level * denominator. Descartes' rule of signs isolates it,
// in the leftmost interval that may have one (Collins and Akritas), and bisection narrows that. All is exact.
#include "common/formula/threshold.h"

#include "common/formula/flint.h"
#include "common/formula/integer_polynomial.h"

enum { ACCURATE_BITS = 57 };

// [start / 2^depth, (start + 1) / 2^depth]
typedef struct {
  mpz_t start;
  size_t depth;
} Dyadic;

static void shift_by_one(fmpz_poly_t polynomial) {
  fmpz one = 1;
  flint.fmpz_poly_taylor_shift(polynomial, polynomial, &one);
}

// Bounds the roots strictly between 0 and 1, and is exact if it is 0 or 1.
static size_t count_sign_changes(const fmpz_poly_t polynomial) {
  fmpz_poly_t mapped;
  flint.fmpz_poly_init(mapped);
  flint.fmpz_poly_reverse(mapped, polynomial, polynomial->length);
  shift_by_one(mapped);
  size_t changes = 0;
  int last = 0;
  for (slong i = 0; i < mapped->length; i++) {
    int sign = flint.fmpz_sgn(mapped->coeffs + i);
    changes += sign && sign == -last;
    last = sign ? sign : last;
  }
  flint.fmpz_poly_clear(mapped);
  return changes;
}

// What was between 0 and 1/2 is then between 0 and 1.
static void stretch_left_half(fmpz_poly_t polynomial) {
  for (slong i = 0; i < polynomial->length; i++)
    flint.fmpz_mul_2exp(polynomial->coeffs + i, polynomial->coeffs + i, (ulong)(polynomial->length - 1 - i));
}

typedef enum { NO_ROOT, ROOT_AT_START, ROOT_INSIDE } Finding;

// `polynomial` has on [0, 1] the values of the original on the interval, and no repeated root. Narrows the
// interval to the first root, without its end.
static Finding isolate(const fmpz_poly_t polynomial, Dyadic *interval) {
  if (!flint.fmpz_sgn(polynomial->coeffs))
    return ROOT_AT_START;
  size_t changes = count_sign_changes(polynomial);
  if (changes <= 1)
    return changes ? ROOT_INSIDE : NO_ROOT;
  fmpz_poly_t half;
  flint.fmpz_poly_init(half);
  flint.fmpz_poly_set(half, polynomial);
  stretch_left_half(half);
  mpz_mul_2exp(interval->start, interval->start, 1);
  interval->depth++;
  Finding finding = isolate(half, interval);
  if (finding == NO_ROOT) {
    shift_by_one(half);
    mpz_add_ui(interval->start, interval->start, 1);
    finding = isolate(half, interval);
  }
  if (finding == NO_ROOT) {
    mpz_fdiv_q_2exp(interval->start, interval->start, 1);
    interval->depth--;
  }
  flint.fmpz_poly_clear(half);
  return finding;
}

static int sign_at_start(mpz_srcptr coefficients, size_t length, const Dyadic *interval) {
  mpz_t value;
  mpz_init(value);
  evaluate_at_dyadic(value, coefficients, length, interval->start, interval->depth);
  int sign = mpz_sgn(value);
  mpz_clear(value);
  return sign;
}

static void narrow(mpz_srcptr coefficients, size_t length, Dyadic *interval) {
  int first_sign = sign_at_start(coefficients, length, interval);
  for (int sign = first_sign; sign && mpz_sizeinbase(interval->start, 2) < ACCURATE_BITS;) {
    mpz_mul_2exp(interval->start, interval->start, 1);
    mpz_add_ui(interval->start, interval->start, 1);
    interval->depth++;
    sign = sign_at_start(coefficients, length, interval);
    if (sign == -first_sign)
      mpz_sub_ui(interval->start, interval->start, 1);
  }
}

static void remove_repeated_roots(fmpz_poly_t polynomial) {
  fmpz_poly_t common;
  flint.fmpz_poly_init(common);
  flint.fmpz_poly_derivative(common, polynomial);
  flint.fmpz_poly_gcd(common, polynomial, common);
  flint.fmpz_poly_div(polynomial, polynomial, common);
  flint.fmpz_poly_clear(common);
}

// For a polynomial that is not 0 at 0. It overwrites the coefficients.
static void find_first_root(mpz_ptr coefficients, size_t length, mpq_ptr root) {
  fmpz_poly_t polynomial;
  flint.fmpz_poly_init(polynomial);
  for (size_t i = length; i--;)
    set_coefficient(polynomial, i, coefficients + i);
  remove_repeated_roots(polynomial);
  length = (size_t)polynomial->length;
  for (size_t i = 0; i < length; i++)
    flint.fmpz_get_mpz(coefficients + i, polynomial->coeffs + i);
  Dyadic interval = {.depth = 0};
  mpz_init(interval.start);
  Finding finding = isolate(polynomial, &interval);
  if (finding == ROOT_INSIDE)
    narrow(coefficients, length, &interval);
  if (finding == NO_ROOT) {
    mpz_set_ui(interval.start, 1);
    mpz_set_si(interval.start, sign_at_start(coefficients, length, &interval) ? -1 : 1);
  }
  mpq_set_z(root, interval.start);
  mpq_div_2exp(root, root, interval.depth);
  mpz_clear(interval.start);
  flint.fmpz_poly_clear(polynomial);
}

bool find_threshold(const RationalFunction *function, mpq_srcptr level, mpq_ptr least, Error *error) {
  if (!load_flint(error))
    return false;
  IntegerRatio whole = integer_ratio_of(function);
  mpz_ptr excess = whole.numerator;
  for (size_t i = 0; i < whole.length; i++) {
    mpz_mul(excess + i, excess + i, mpq_denref(level));
    mpz_submul(excess + i, whole.denominator + i, mpq_numref(level));
  }
  // Just above 0, the denominator is positive.
  if (mpz_sgn(excess) >= 0)
    mpq_set_ui(least, 0, 1);
  else
    find_first_root(excess, whole.length, least);
  integer_ratio_release(&whole);
  return true;
}
