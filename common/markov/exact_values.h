// A state's exact chance of each exit, as integers over one denominator, and the weighted sums of those that
// the exact solver spends its time on.
#pragma once

#include "common/markov/integers.h"
#include "common/markov/system.h"

typedef struct {
  uint32_t exit;
  mpz_t numerator;
} Share;

typedef struct {
  VECTOR(Share) shares;
  mpz_t denominator;
  size_t own_size;     // of the denominator, before it was raised to match those of other states
  size_t reduced_size; // of the denominator, when it or those that it came from were last reduced
  size_t uses;         // still to come, by other components and by the caller
} Values;

// A transition to a state whose values are known, or to an exit.
typedef struct {
  FractionView weight;
  Values *values; // NULL for an exit
  uint32_t exit;
} Term;

typedef struct {
  VECTOR(Term) terms; // of the next sum
  uint32_t *slots;    // by exit: where the values under way have it, if they do
  mpz_t multiple, factor, scratch;
} Adder;

void adder_init(Adder *adder, size_t exit_count);
void adder_release(Adder *adder);

// Starts `sum` as that of the terms, times `scale`, which makes their weights whole. It takes the terms away,
// and ends a use of each one's values.
void sum_terms(Adder *adder, mpz_srcptr scale, Values *sum);

// Brings the values to lowest terms, if that looks worth a gcd.
void consider_reducing(Adder *adder, Values *values);

// Adds a share of 0 if there is none. Use it for one state's values at a time.
mpz_ptr numerator_for(Adder *adder, Values *values, uint32_t exit);

void clear_shares(Values *values);

// Frees the values after their last use.
void end_use(Values *values);
