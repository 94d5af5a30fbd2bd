// A system's solutions modulo many primes, as jobs.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/markov/residue_solver.h"

// The integers of a solution: a common denominator, and a numerator for each value of each wanted state.
typedef struct {
  size_t prime_count, value_count;
  uint64_t *primes;
  Residue *denominator; // by prime
  Residue *numerators;  // by value, then by prime
} ResidueTable;

// The product of the primes is this much longer than any of those integers.
enum { CHECKED_BITS = 48 };

// How many it takes, for the M of denominator_bound.h.
size_t count_primes(double bits_of_multiple);

// The caller releases the table on error too.
bool find_residues(ResidueSolver *solver, mpz_srcptr multiple, const Runner *runner, ResidueTable *table,
                   Error *error);
void residue_table_release(ResidueTable *table);

extern const JobKind PRIME_JOBS;
