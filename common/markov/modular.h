// The LU factors of an integer matrix, modulo a prime that fits a word.
#pragma once

#include "common/markov/integers.h"
#include "common/markov/pattern.h"

// One cyclic component of a system, with its rows scaled to integers. The matrix has minus the weights
// off its diagonal, and all its principal minors are positive.
typedef struct {
  Pattern pattern;
  mpz_ptr weights, diagonal;
} IntegerBlock;

typedef struct {
  uint64_t prime;
  Fill fill;
  uint64_t *entries, *inverse_pivots;
  uint64_t *work; // by rank
} ModularFactors;

ModularFactors modular_factor(const IntegerBlock *block);

// Replaces a right-hand side of residues by its solution.
void modular_solve(const ModularFactors *factors, uint64_t *side);

void modular_release(ModularFactors *factors);
