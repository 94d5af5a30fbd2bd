// A non-negative number in a result: a float where that will do, and else a fraction.
#pragma once

#include "common/base/arena.h"
#include "common/base/rational.h"
#include "common/markov/chain.h"
#include "common/wire/numbers.h"

typedef struct {
  double value;        // is 1 only if the number is; and so for 0, unless there is a fraction
  mpq_srcptr fraction; // NULL unless the number is exact, or beyond the range of a double
  bool is_exact;       // reports show the fraction
} Number;

// The value is 0, or well within the range of a double.
static inline Number number_from_double(double value) { return (Number){.value = value}; }

// Borrows the fraction, if it needs it.
Number number_from_fraction(mpq_srcptr fraction, Precision precision);

static inline Number number_from_rational(const Rationals *rationals, Rational number, Precision precision) {
  return number_from_fraction(rational_value(rationals, number), precision);
}

// The same, with any fraction that it needs copied into the arena.
Number keep_fraction(Arena *arena, mpq_srcptr fraction, Precision precision);

// Gives the number a copy of its fraction, if it has one.
static inline void move_number(Arena *arena, Number *number) {
  if (number->fraction)
    *number = keep_fraction(arena, number->fraction, number->is_exact ? EXACT : APPROXIMATE);
}

// Approximate. The arena holds a fraction if the value is beyond the range of a double.
Number keep_float(Arena *arena, long double value);

// 1 - probability, rounded only after the subtraction.
Number keep_complement(Arena *arena, mpq_srcptr probability, Precision precision);

// Rounding must not turn a probability into 1 while its complement is above 0.
void keep_short_of_one(Number *probability, Number complement);

static inline bool number_is_zero(Number number) {
  return number.fraction ? !mpq_sgn(number.fraction) : number.value == 0;
}

// Underflows below about 1e-4932.
static inline long double number_to_float(Number number) {
  return number.fraction ? fraction_to_float(number.fraction) : number.value;
}

// Exact: -1, 0 or 1.
int number_compare(Number a, Number b);

void pack_number(NumberPacker *packer, Number number);

// A fraction goes into the arena.
Number unpack_number(NumberUnpacker *unpacker, Precision precision, Arena *arena);
