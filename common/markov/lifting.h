// Exact solutions of integer systems, by p-adic lifting (Dixon).
#pragma once

#include "common/markov/modular.h"

// `sides` holds `count` non-negative right-hand sides, one after another. Each is replaced by the
// numerators of its solution; all share one denominator.
void solve_by_lifting(const IntegerBlock *block, mpz_ptr sides, size_t count, mpz_ptr denominator);
