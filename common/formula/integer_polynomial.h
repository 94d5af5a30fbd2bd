// Polynomials as arrays of integers, for exact values at binary fractions.
#pragma once

#include "common/formula/rational_function.h"
#include "common/markov/integers.h"

// A rational function with its fractions cleared, and both parts of one length.
typedef struct {
  mpz_ptr numerator, denominator;
  size_t length;
} IntegerRatio;

IntegerRatio integer_ratio_of(const RationalFunction *function);
void integer_ratio_release(IntegerRatio *ratio);

// The value at point / 2^shift, times 2^(shift * (length - 1)).
void evaluate_at_dyadic(mpz_ptr value, mpz_srcptr coefficients, size_t length, mpz_srcptr point,
                        size_t shift);
