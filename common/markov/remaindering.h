// From residues back to an integer, by the Chinese remainder theorem.
#pragma once

#include "common/markov/integers.h"
#include "common/markov/residue.h"

// A tree of products over the primes, which serves any number of integers.
typedef struct {
  size_t count;
  const uint64_t *primes;
  Residue *inverses; // by prime: of the product of all the others
  mpz_ptr products;  // by node, each before its halves
  mpz_ptr scratch;   // by depth
} Remaindering;

// Borrows the primes, of which there is one at least. False if two have a common factor; release it then too.
bool remaindering_init(Remaindering *tree, const uint64_t *primes, size_t count);
void remaindering_release(Remaindering *tree);

// The least that has these residues and is not negative.
void combine_residues(Remaindering *tree, const Residue *residues, mpz_ptr integer);
