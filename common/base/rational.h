// Non-negative exact rationals, hash-consed: equal numbers have equal handles.
#pragma once

#include "common/base/interner.h"

#include <stdio.h> // before gmp.h, which then declares its stream functions

#include <gmp.h>
#include <stdbool.h>

typedef uint32_t Rational;
enum { RATIONAL_ZERO, RATIONAL_ONE };
#define NO_RATIONAL NO_HANDLE

typedef struct Rationals Rationals;

Rationals *rationals_new(void);
// A table in which all numbers that `base` has now keep their handles, so that work can add its own and leave
// the base as it is. It borrows the base, and takes constant time.
Rationals *rationals_extend(const Rationals *base);

void rationals_free(Rationals *table);
uint32_t rationals_count(const Rationals *table);
size_t rationals_bytes(const Rationals *table);

// `value` must be in lowest terms.
Rational rational_intern(Rationals *table, mpq_srcptr value);
Rational rational_fraction(Rationals *table, uint64_t numerator, uint64_t denominator);
Rational rational_from_integers(Rationals *table, mpz_srcptr numerator, mpz_srcptr denominator);

// Read-only, and valid as long as the table.
mpq_srcptr rational_value(const Rationals *table, Rational number);

Rational rational_add(Rationals *table, Rational a, Rational b);
Rational rational_multiply(Rationals *table, Rational a, Rational b);
Rational rational_divide(Rationals *table, Rational a, Rational b);
Rational rational_complement(Rationals *table, Rational probability);
int rational_compare(const Rationals *table, Rational a, Rational b);

// Whether it is a handle of the table at all, and at most 1.
static inline bool is_probability(const Rationals *table, Rational number) {
  return number < rationals_count(table) && rational_compare(table, number, RATIONAL_ONE) <= 0;
}

// Exact, for a finite `value`.
Rational rational_from_float(Rationals *table, long double value);

// Within two units in the last place, in constant time. Underflows below about 1e-4932.
long double fraction_to_float(mpq_srcptr value);

// Sets `integer` to value * scale, where the scale is a multiple of the value's denominator.
static inline void scale_to_integer(mpz_ptr integer, mpq_srcptr value, mpz_srcptr scale) {
  mpz_divexact(integer, scale, mpq_denref(value));
  mpz_mul(integer, integer, mpq_numref(value));
}

// 1 - probability, rounded only after the subtraction.
long double complement_to_float(mpq_srcptr probability);

// A long sum that is reduced to lowest terms once, at the end, since that gcd is the costly step. Until then,
// the total's denominator is the least that all terms share.
typedef struct {
  mpq_t total;
  mpz_t factor, term;
} RationalSum;

void sum_init(RationalSum *sum);
void sum_add(RationalSum *sum, mpq_srcptr value);
// Returns the total and starts again from zero.
Rational sum_finish(RationalSum *sum, Rationals *table);
void sum_release(RationalSum *sum);
