// The probabilities in diagrams and chains. One compiler runs over three kinds of them, and so never
// subtracts: a rounded sum or product of non-negative numbers is accurate relative to its own size.
#pragma once

#include "common/base/memo.h"
#include "common/base/real.h"

// A Rational, or INEXACT_WEIGHT plus an index. 0 and 1 are RATIONAL_ZERO and RATIONAL_ONE in every kind.
typedef uint32_t Weight;
#define INEXACT_WEIGHT (1U << 31)
// Those below are in `reals`. Those from here on are for chains only: in `doubles`, or if weights are exact,
// in `fractions`.
#define FIRST_APPENDED_WEIGHT (3U << 30)

typedef enum {
  EXACT_WEIGHTS,
  ROUNDED_WEIGHTS,
  SYMBOLIC_WEIGHTS, // formulas over the program's probabilities, to be evaluated later: see circuit.h
} WeightKind;

// a * b + c. Where `b` is one of the two marks below, it is the rational `a` instead.
typedef struct {
  Weight a, b, c;
} Formula;
#define FORMULA_PROBABILITY NO_HANDLE    // written in the program, so another may take its place
#define FORMULA_CONSTANT (NO_HANDLE - 1) // such as the 1/3 of a pick among three

// digits * 2^exponent, with the top bit of `digits` set: a rounded weight as it is hashed and sent.
typedef struct {
  uint64_t digits;
  int32_t exponent;
} PackedReal;

// A positive integer among others in a run of limbs, where several numerators share a denominator.
typedef struct __attribute__((may_alias)) {
  uint32_t length;
  uint32_t back; // how many limbs before this its denominator starts; 0 in a denominator
  mp_limb_t limbs[];
} PackedInteger;

typedef struct {
  WeightKind kind;
  Rationals *rationals;
  VECTOR(Real) reals;
  VECTOR(const double *) doubles;          // borrowed, in pages
  VECTOR(const PackedInteger *) fractions; // their numerators, which are borrowed
  Handles reduced;                         // by fraction: its Rational, or 0 until that is needed
  VECTOR(Formula) formulas;                // each after those that it is made of
  Memo known;                              // so that equal weights get equal handles
  RealCache conversions;
  RationalSum sum;
} Weights;

// Borrows the rationals.
Weights *weights_new(Rationals *rationals, WeightKind kind);
void weights_free(Weights *weights);

Weight weight_of_probability(Weights *weights, Rational probability);
Weight weight_of_constant(Weights *weights, Rational constant);

// a * b + c. Fractions give a fraction in every kind, so a finished diagram is worked on exactly.
Weight weight_multiply_add(Weights *weights, Weight a, Weight b, Weight c);

static inline Weight weight_multiply(Weights *weights, Weight a, Weight b) {
  if (a == RATIONAL_ONE || b == RATIONAL_ONE)
    return a == RATIONAL_ONE ? b : a;
  return weight_multiply_add(weights, a, b, RATIONAL_ZERO);
}

// Of `count` weights that lie `stride` bytes apart, as in an array of structures.
Weight weight_sum(Weights *weights, const Weight *first, size_t count, size_t stride);

// The rest is not for symbolic weights.

// Read-only, and maybe not in lowest terms, so it suits no `mpq` function.
typedef __mpq_struct FractionView;

static inline FractionView view_fraction(const PackedInteger *numerator) {
  const PackedInteger *denominator = (const PackedInteger *)((const mp_limb_t *)numerator - numerator->back);
  mpz_t above = MPZ_ROINIT_N((mp_limb_t *)numerator->limbs, (int)numerator->length);
  mpz_t below = MPZ_ROINIT_N((mp_limb_t *)denominator->limbs, (int)denominator->length);
  return (FractionView){*above, *below};
}

// Of an exact weight.
static inline FractionView weight_fraction(const Weights *weights, Weight weight) {
  return weight >= FIRST_APPENDED_WEIGHT
             ? view_fraction(weights->fractions.items[weight - FIRST_APPENDED_WEIGHT])
             : *rational_value(weights->rationals, weight);
}

// Of an exact weight.
Rational weight_to_rational(Weights *weights, Weight weight);

Real appended_fraction_value(const Weights *weights, Weight weight) __attribute__((pure));

enum { DOUBLES_IN_A_PAGE = 16 };

static inline const double *appended_double(const Weights *weights, Weight weight) {
  weight -= FIRST_APPENDED_WEIGHT;
  return &weights->doubles.items[weight / DOUBLES_IN_A_PAGE][weight % DOUBLES_IN_A_PAGE];
}

static inline Real weight_value(Weights *weights, Weight weight) {
  if (weight >= FIRST_APPENDED_WEIGHT) {
    if (weights->kind == EXACT_WEIGHTS)
      return appended_fraction_value(weights, weight);
    return (Real){*appended_double(weights, weight), 0};
  }
  return weight & INEXACT_WEIGHT ? weights->reals.items[weight ^ INEXACT_WEIGHT]
                                 : real_from_rational(&weights->conversions, weight);
}

// Equal values get equal handles, as diagrams need.
Weight weight_of_real(Weights *weights, Real value);

// Spares the hashing, for a chain, in which handles are never compared.
static inline Weight weight_append(Weights *weights, Real value) {
  if (weights->reals.count >= FIRST_APPENDED_WEIGHT - INEXACT_WEIGHT)
    memory_exhausted();
  PUSH(weights->reals, value);
  return INEXACT_WEIGHT + (Weight)(weights->reals.count - 1);
}

// The same for a run of positive doubles, which it borrows. Returns the weight of the first, and the others
// follow it.
Weight weights_append_doubles(Weights *weights, const double *values, size_t count);

// The same for a fraction.
Weight weights_append_fraction(Weights *weights, const PackedInteger *numerator);

// For a positive value.
PackedReal real_pack(Real value);
Real real_unpack(PackedReal packed);

// Whether it is positive and below 2: rounding can take a sum a little above 1.
static inline bool is_packed_probability(PackedReal packed) {
  return packed.digits >> 63 && packed.exponent <= -63;
}

// The one place where rounding is repaired. Replaces the positive weights of a distribution by fractions that
// sum to exactly 1, at the cost of the largest. So a weight is 1 only if it is alone, and the small ones keep
// their accuracy. They lie as for weight_sum(). Fractions stay as they are.
void weights_to_fractions(Weights *weights, Weight *first, size_t count, size_t stride);
