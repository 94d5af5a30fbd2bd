// A number is interned as its limbs: the numerator's length, the numerator, the denominator.
// GMP reads the stored limbs in place.
#include "common/base/rational.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { CACHED_RESULTS = 1 << 10 };

typedef void Operation(mpq_ptr, mpq_srcptr, mpq_srcptr);

typedef struct {
  Operation *operation;
  Rational a, b, result;
} CachedResult;

struct Rationals {
  const Rationals *base; // has the handles below `first`
  Rational first;
  Interner numbers;
  VECTOR(mpq_srcptr) values;
  VECTOR(mp_limb_t) limbs;
  mpq_t scratch;
  CachedResult *cache; // NULL until there is a result
};

Rationals *rationals_extend(const Rationals *base) {
  Rationals *table = allocate(1, sizeof *table);
  *table = (Rationals){.base = base, .first = base ? rationals_count(base) : 0};
  mpq_init(table->scratch);
  return table;
}

Rationals *rationals_new(void) {
  Rationals *table = rationals_extend(NULL);
  rational_fraction(table, 0, 1);
  rational_fraction(table, 1, 1);
  return table;
}

void rationals_free(Rationals *table) {
  if (!table)
    return;
  interner_release(&table->numbers);
  RELEASE(table->values);
  RELEASE(table->limbs);
  mpq_clear(table->scratch);
  free(table->cache);
  free(table);
}

uint32_t rationals_count(const Rationals *table) { return table->first + interner_count(&table->numbers); }

size_t rationals_bytes(const Rationals *table) { return table->numbers.arena.total; }

Rational rational_intern(Rationals *table, mpq_srcptr value) {
  assert(mpq_sgn(value) >= 0);
  size_t above = mpz_size(mpq_numref(value));
  size_t below = mpz_size(mpq_denref(value));
  mp_limb_t *limbs = RESERVE(table->limbs, 1 + above + below);
  limbs[0] = above;
  memcpy(limbs + 1, mpz_limbs_read(mpq_numref(value)), above * sizeof *limbs);
  memcpy(limbs + 1 + above, mpz_limbs_read(mpq_denref(value)), below * sizeof *limbs);
  size_t size = (1 + above + below) * sizeof *limbs;
  for (const Rationals *upper = table; upper->base; upper = upper->base) {
    uint32_t known = interner_find(&upper->base->numbers, limbs, size);
    if (known != NO_HANDLE && upper->base->first + known < upper->first)
      return upper->base->first + known;
  }
  uint32_t number = intern(&table->numbers, limbs, size);
  if (number == table->values.count) {
    const mp_limb_t *stored = interned_bytes(&table->numbers, number);
    mpq_ptr view = arena_allocate(&table->numbers.arena, sizeof *view);
    mpz_roinit_n(mpq_numref(view), stored + 1, (mp_size_t)above);
    mpz_roinit_n(mpq_denref(view), stored + 1 + above, (mp_size_t)below);
    PUSH(table->values, view);
  }
  return table->first + number;
}

Rational rational_fraction(Rationals *table, uint64_t numerator, uint64_t denominator) {
  mpq_set_ui(table->scratch, numerator, denominator);
  mpq_canonicalize(table->scratch);
  return rational_intern(table, table->scratch);
}

Rational rational_from_integers(Rationals *table, mpz_srcptr numerator, mpz_srcptr denominator) {
  mpq_set_num(table->scratch, numerator);
  mpq_set_den(table->scratch, denominator);
  mpq_canonicalize(table->scratch);
  return rational_intern(table, table->scratch);
}

mpq_srcptr rational_value(const Rationals *table, Rational number) {
  while (number < table->first)
    table = table->base;
  return table->values.items[number - table->first];
}

static Rational apply(Rationals *table, Operation *operation, Rational a, Rational b) {
  if (!table->cache)
    table->cache = allocate_zeroed(CACHED_RESULTS, sizeof *table->cache);
  CachedResult *cached = &table->cache[(a * 0x9e3779b1U + b * 0x85ebca6bU) >> 16 & (CACHED_RESULTS - 1)];
  if (cached->operation != operation || cached->a != a || cached->b != b) {
    operation(table->scratch, rational_value(table, a), rational_value(table, b));
    *cached = (CachedResult){operation, a, b, rational_intern(table, table->scratch)};
  }
  return cached->result;
}

Rational rational_add(Rationals *table, Rational a, Rational b) {
  if (a == RATIONAL_ZERO || b == RATIONAL_ZERO)
    return a == RATIONAL_ZERO ? b : a;
  return apply(table, mpq_add, a, b);
}

Rational rational_multiply(Rationals *table, Rational a, Rational b) {
  if (a == RATIONAL_ONE || b == RATIONAL_ONE)
    return a == RATIONAL_ONE ? b : a;
  return apply(table, mpq_mul, a, b);
}

Rational rational_divide(Rationals *table, Rational a, Rational b) {
  return b == RATIONAL_ONE ? a : apply(table, mpq_div, a, b);
}

Rational rational_complement(Rationals *table, Rational probability) {
  return apply(table, mpq_sub, RATIONAL_ONE, probability);
}

int rational_compare(const Rationals *table, Rational a, Rational b) {
  return a == b ? 0 : mpq_cmp(rational_value(table, a), rational_value(table, b));
}

Rational rational_from_float(Rationals *table, long double value) {
  assert(value >= 0 && isfinite(value));
  int exponent;
  long double mantissa = frexpl(value, &exponent);
  mpz_ptr numerator = mpq_numref(table->scratch);
  mpq_set_ui(table->scratch, 0, 1);
  for (; mantissa > 0; exponent -= 64) {
    mantissa *= 0x1p64L;
    uint64_t digits = (uint64_t)mantissa;
    mantissa -= (long double)digits;
    mpz_mul_2exp(numerator, numerator, 64);
    mpz_add_ui(numerator, numerator, digits);
  }
  if (exponent < 0)
    mpq_div_2exp(table->scratch, table->scratch, (mp_bitcnt_t)-exponent);
  else
    mpq_mul_2exp(table->scratch, table->scratch, (mp_bitcnt_t)exponent);
  return rational_intern(table, table->scratch);
}

// The number's two leading limbs; `skipped` counts the limbs below them.
static long double leading_limbs(mpz_srcptr number, long *skipped) {
  _Static_assert(GMP_NUMB_BITS == 64, "pnk needs a 64-bit machine");
  long size = (long)mpz_size(number);
  *skipped = size > 2 ? size - 2 : 0;
  return (long double)mpz_getlimbn(number, *skipped + 1) * 0x1p64L +
         (long double)mpz_getlimbn(number, *skipped);
}

long double fraction_to_float(mpq_srcptr value) {
  long above;
  long below;
  long double ratio = leading_limbs(mpq_numref(value), &above) / leading_limbs(mpq_denref(value), &below);
  return above == below ? ratio : scalblnl(ratio, 64 * (above - below));
}

long double complement_to_float(mpq_srcptr probability) {
  mpq_t rest;
  mpq_init(rest);
  mpq_set_ui(rest, 1, 1);
  mpq_sub(rest, rest, probability);
  long double value = fraction_to_float(rest);
  mpq_clear(rest);
  return value;
}

void sum_init(RationalSum *sum) {
  mpq_init(sum->total);
  mpz_inits(sum->factor, sum->term, NULL);
}

void sum_add(RationalSum *sum, mpq_srcptr value) {
  mpz_ptr above = mpq_numref(sum->total);
  mpz_ptr below = mpq_denref(sum->total);
  mpz_tdiv_qr(sum->factor, sum->term, below, mpq_denref(value));
  if (mpz_sgn(sum->term) != 0) {
    mpz_gcd(sum->term, sum->term, mpq_denref(value));
    mpz_divexact(sum->factor, below, sum->term);
    mpz_divexact(sum->term, mpq_denref(value), sum->term);
    mpz_mul(above, above, sum->term);
    mpz_mul(below, below, sum->term);
  }
  mpz_addmul(above, mpq_numref(value), sum->factor);
}

Rational sum_finish(RationalSum *sum, Rationals *table) {
  mpq_canonicalize(sum->total);
  Rational total = rational_intern(table, sum->total);
  mpq_set_ui(sum->total, 0, 1);
  return total;
}

void sum_release(RationalSum *sum) {
  mpq_clear(sum->total);
  mpz_clears(sum->factor, sum->term, NULL);
}
