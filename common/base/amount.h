// The numbers that an engine computes with: floats, or fractions where the answer must be exact. They are
// only added, multiplied and divided, so a float is accurate relative to its own size.
#pragma once

#include "common/base/rational.h"

#include <stdbool.h>

// Its Arithmetic says which member counts. A union would be smaller, but is copied whole, which stalls the
// processor after each store of a float.
typedef struct __attribute__((packed, aligned(4))) {
  long double rounded;
  Rational exact;
} Amount;

// In either arithmetic, as a zeroed amount is 0.
#define AMOUNT_ONE ((Amount){1, RATIONAL_ONE})

typedef struct {
  bool is_exact;
  Rationals *rationals;
} Arithmetic;

static inline Amount amount_of(const Arithmetic *arithmetic, Rational number) {
  if (arithmetic->is_exact)
    return (Amount){.exact = number};
  return (Amount){.rounded = number <= RATIONAL_ONE
                                 ? number
                                 : fraction_to_float(rational_value(arithmetic->rationals, number))};
}

static inline long double amount_value(const Arithmetic *arithmetic, Amount a) {
  return arithmetic->is_exact ? fraction_to_float(rational_value(arithmetic->rationals, a.exact)) : a.rounded;
}

static inline bool amount_is_zero(Amount a) { return a.rounded == 0 && a.exact == RATIONAL_ZERO; }

static inline Amount amount_add(const Arithmetic *arithmetic, Amount a, Amount b) {
  return arithmetic->is_exact ? (Amount){.exact = rational_add(arithmetic->rationals, a.exact, b.exact)}
                              : (Amount){.rounded = a.rounded + b.rounded};
}

static inline Amount amount_multiply(const Arithmetic *arithmetic, Amount a, Amount b) {
  return arithmetic->is_exact ? (Amount){.exact = rational_multiply(arithmetic->rationals, a.exact, b.exact)}
                              : (Amount){.rounded = a.rounded * b.rounded};
}

static inline Amount amount_divide(const Arithmetic *arithmetic, Amount a, Amount b) {
  return arithmetic->is_exact ? (Amount){.exact = rational_divide(arithmetic->rationals, a.exact, b.exact)}
                              : (Amount){.rounded = a.rounded / b.rounded};
}

static inline void amount_add_product(const Arithmetic *arithmetic, Amount *sum, Amount a, Amount b) {
  *sum = amount_add(arithmetic, *sum, amount_multiply(arithmetic, a, b));
}
