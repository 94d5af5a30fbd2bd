// Builds chains for the tests, and solves them in the plainest way.
#pragma once

#include "common/markov/system.h"
#include "tests/support/random.h"

#define DELIVERY_EXIT (EXIT + 1)

Chain chain_new(void);
void chain_free(Chain *chain);

// `text` is a fraction.
Rational number(const Chain *chain, const char *text);
// base^-exponent
Rational inverse_power(const Chain *chain, unsigned base, unsigned exponent);

// A row with two transitions; the first has `chance`.
void add_fork(Chain *chain, uint32_t first, Rational chance, uint32_t second);
void add_move(Chain *chain, uint32_t target);

typedef struct {
  uint32_t states, exits;
  uint32_t most_transitions; // in a row
  uint32_t exit_odds;        // one transition in this many is to an exit
  uint32_t rarest_exponent;  // some weights are scaled by a power of 10, down to this one
} ChainShape;

void add_random_rows(Chain *chain, Random *random, ChainShape shape);

// By Gauss-Jordan elimination: item state * exits + exit. The caller frees it.
Rational *absorb_densely(const Chain *chain, uint32_t exits);
// By powers of the matrix, and by elimination.
StepCounts count_steps_densely(const Chain *chain, const Transitions *start, size_t horizon);

// Equal if exact. Otherwise within a relative 1e-12, and 0 or 1 only if `expected` is.
bool agrees(const Chain *chain, Precision precision, Rational actual, Rational expected);

// RATIONAL_ZERO if the row lacks the exit.
Rational chance_of(const Rows *absorbed, size_t row, uint32_t exit);

// chain_absorb(), with each row as fractions.
bool absorb_as_fractions(const Chain *chain, Precision precision, const uint32_t *wanted, size_t count,
                         Rows *absorbed, Error *error);
