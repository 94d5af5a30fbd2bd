// The numbers of a search over scenarios: floats, or fractions where the answer must be exact. They are only
// added, multiplied and divided, so a float is accurate relative to its own size.
#pragma once

#include "common/base/rational.h"

#include <stdbool.h>

// A float, or in an exact Arithmetic the handle of a fraction. Either way, 0 and 1 stand for themselves.
typedef struct {
  long double value;
} Amount;

#define AMOUNT_ONE ((Amount){1})

static inline Rational handle_of(Amount exact) { return (Rational)exact.value; }

typedef struct {
  bool is_exact;
  Rationals *rationals; // its own, so that they can be freed when memory is short
  size_t bytes;         // roughly what they take
} Arithmetic;

static inline Arithmetic arithmetic_new(bool is_exact) { return (Arithmetic){is_exact, rationals_new(), 0}; }

// Wraps a number of the arithmetic's table, and charges for it if it is the newest.
Amount exact_amount(Arithmetic *arithmetic, Rational fraction);

// From the arithmetic's own table.
static inline Amount amount_of(const Arithmetic *arithmetic, Rational number) {
  if (arithmetic->is_exact)
    return (Amount){number};
  return (Amount){number <= RATIONAL_ONE ? number
                                         : fraction_to_float(rational_value(arithmetic->rationals, number))};
}

// Copies a number of another table into the arithmetic's.
static inline Rational adopt_rational(Arithmetic *arithmetic, const Rationals *table, Rational number) {
  return number <= RATIONAL_ONE ? number
                                : rational_intern(arithmetic->rationals, rational_value(table, number));
}

static inline long double amount_value(const Arithmetic *arithmetic, Amount a) {
  return arithmetic->is_exact ? fraction_to_float(rational_value(arithmetic->rationals, handle_of(a)))
                              : a.value;
}

static inline bool amount_is_zero(Amount a) { return a.value == 0; }

static inline Amount amount_add(Arithmetic *arithmetic, Amount a, Amount b) {
  if (arithmetic->is_exact)
    return exact_amount(arithmetic, rational_add(arithmetic->rationals, handle_of(a), handle_of(b)));
  return (Amount){a.value + b.value};
}

static inline Amount amount_multiply(Arithmetic *arithmetic, Amount a, Amount b) {
  if (arithmetic->is_exact)
    return exact_amount(arithmetic, rational_multiply(arithmetic->rationals, handle_of(a), handle_of(b)));
  return (Amount){a.value * b.value};
}

static inline Amount amount_divide(Arithmetic *arithmetic, Amount a, Amount b) {
  if (arithmetic->is_exact)
    return exact_amount(arithmetic, rational_divide(arithmetic->rationals, handle_of(a), handle_of(b)));
  return (Amount){a.value / b.value};
}

static inline void amount_add_product(Arithmetic *arithmetic, Amount *sum, Amount a, Amount b) {
  *sum = amount_add(arithmetic, *sum, amount_multiply(arithmetic, a, b));
}
