// The LU factors of a matrix, modulo a prime that fits a word.
#pragma once

#include "common/markov/pattern.h"
#include "common/markov/residue.h"

#include <stdbool.h>

// One cyclic component of a system. The matrix has minus the weights off its diagonal. The caller fills in
// `weights` and `diagonal` for each prime.
typedef struct {
  const Pattern *pattern;
  Residue *weights, *diagonal;
  Fill fill;
  double work; // about as many multiplications as factoring takes
  uint64_t prime;
  Residue determinant;
  Residue *entries, *inverse_pivots;
  Residue *solution; // by rank
  Wide *sums;
  // The factors are nearly full from this rank on. There, L's row at hand and U's columns are kept with their
  // zeros, and an entry is one dot product.
  uint32_t corner;
  Residue *corner_row, *corner_columns;
} ModularFactors;

// Orders the pivots, for any number of primes. Borrows the pattern.
ModularFactors modular_plan(const Pattern *pattern);

// False if the prime divides a pivot. As many of its squares as the matrix has rows must fit a Wide.
bool modular_factor(ModularFactors *factors, uint64_t prime);

// Replaces a right-hand side of residues by its solution.
void modular_solve(const ModularFactors *factors, Residue *side);

void modular_release(ModularFactors *factors);
