// Exact solutions of integer systems, by p-adic lifting (Dixon).
#pragma once

#include "common/markov/integers.h"
#include "common/markov/pattern.h"

// One cyclic component of a system, with its rows scaled to integers. The matrix has minus the weights
// off its diagonal, and all its principal minors are positive.
typedef struct {
  Pattern pattern;
  mpz_ptr weights, diagonal;
} IntegerBlock;

// `sides` holds `count` non-negative right-hand sides, one after another. Each is replaced by the
// numerators of its solution; all share one denominator.
void solve_by_lifting(const IntegerBlock *block, mpz_ptr sides, size_t count, mpz_ptr denominator);
