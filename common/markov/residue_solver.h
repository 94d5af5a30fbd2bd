// Solves a system modulo one prime after another, with pivots that are ordered once.
#pragma once

#include "common/markov/modular.h"
#include "common/markov/residue_weights.h"

// So many products fit a Wide.
enum { LARGEST_RESIDUE_COMPONENT = 1 << (128 - 2 * PRIME_BITS - 1) };

typedef struct {
  Component component;
  Pattern pattern;
  Handles weights; // by entry of the pattern
  ModularFactors factors;
} ResidueBlock;

ResidueBlock *residue_block_new(const Rows *rows, Component component);
void residue_block_free(ResidueBlock *block);

typedef struct {
  const ResidueSystem *system;
  VECTOR(ResidueBlock *) blocks; // the components of several states
  ResidueWeights weights;
  Modulus modulus;
  Residue *values;     // by side, then by place
  Residue determinant; // of 1 minus the matrix of weights
} ResidueSolver;

bool suits_residues(const Handles *component_ends);

// Borrows the system, whose components must suit.
ResidueSolver residue_solver_new(const ResidueSystem *system);
void residue_solver_release(ResidueSolver *solver);

// All ranges together hold less than a thousandth of the numbers below 2^PRIME_BITS.
enum { MOST_PRIME_RANGES = 1 << 22, MOST_TRIED_PRIMES = 1000 };
static inline uint64_t top_of_prime_range(size_t range) {
  enum { RANGE_BITS = 24 };
  return (1ULL << PRIME_BITS) - ((uint64_t)range << RANGE_BITS) + 1;
}

// Solves modulo the first prime that divides no denominator and no pivot, from a range of primes that belongs
// to this number alone. Only a singular system has none.
bool solve_in_prime_range(ResidueSolver *solver, size_t range);

static inline Residue value_at(const ResidueSolver *solver, uint32_t place, size_t side) {
  return solver->values[side * solver->system->rows.ends.count + place];
}
