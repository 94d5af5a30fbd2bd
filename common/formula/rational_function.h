// An answer as a formula: a ratio of two polynomials in p, with exact coefficients.
#pragma once

#include "common/base/error.h"
#include "common/wire/numbers.h"

// Fractions in lowest terms, from the constant term up. The last is not 0, so the polynomial 0 has none.
typedef VECTOR(__mpq_struct) Polynomial;

// In lowest terms, and the denominator's first coefficient that is not 0 is 1. A zeroed one is absent.
typedef struct {
  Polynomial numerator, denominator;
} RationalFunction;

static inline bool is_present(const RationalFunction *function) { return function->denominator.count; }

// Appends a 0, for the caller to set.
mpq_ptr add_coefficient(Polynomial *polynomial);

// Takes the zeros off the end.
void trim_polynomial(Polynomial *polynomial);

// The degree of the first term that is not 0, in a polynomial that has one.
size_t lowest_degree(const Polynomial *polynomial);

// Multiplies `multiple` by as little as makes it a multiple of every denominator.
void cover_denominators(const Polynomial *polynomial, mpz_ptr multiple);

// The values at `count` points, rounded after the division. NAN at a pole.
void evaluate_function(const RationalFunction *function, const double *points, size_t count,
                       long double *values);

void pack_polynomial(NumberPacker *packer, const Polynomial *polynomial);
void pack_function(NumberPacker *packer, const RationalFunction *function);

// Each fills in one that starts zeroed, and which the caller releases after a flaw too.
void unpack_polynomial(NumberUnpacker *unpacker, Polynomial *polynomial);
void unpack_function(NumberUnpacker *unpacker, RationalFunction *function);

void polynomial_release(Polynomial *polynomial);
void rational_function_release(RationalFunction *function);
