// A common denominator for all values of a system, up to the determinant that each prime's solve reveals.
//
// A row's scale is the least integer that makes its weights whole. Let M be the product of the scales of the
// states on cycles, and of one common scale for each level of the other states. With d the determinant of 1
// minus the matrix, M * d is an integer, and by Cramer's rule so is M * d times any value. Neither is much
// above M, since no minor of that matrix is above 1.
#pragma once

#include "common/markov/residue_system.h"

typedef struct {
  VECTOR(__mpz_struct) factors; // of M
  double bits;                  // of M
  float *row_bits;              // by place: those of its scale, or 0 for a state on no cycle
} DenominatorBound;

DenominatorBound bound_denominators(const ResidueSystem *system);
void denominator_bound_release(DenominatorBound *bound);

// Sets `multiple` to M, and uses up the factors.
void multiply_out(DenominatorBound *bound, mpz_ptr multiple);
