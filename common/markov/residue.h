// Arithmetic modulo a prime that fits a word.
#pragma once

#include <stdint.h>

typedef uint64_t Residue;
typedef unsigned __int128 Wide;

static inline Residue residue_product(Residue a, Residue b, uint64_t prime) {
  return (Residue)((Wide)a * b % prime);
}

// Of a residue that is not 0.
Residue residue_inverse(Residue residue, uint64_t prime);

// The largest below an odd number.
uint64_t previous_prime(uint64_t number);

// The primes of a solution by residues are just below 2^PRIME_BITS, so 2^16 products can be added in a Wide.
enum { PRIME_BITS = 56 };

typedef struct {
  uint64_t prime, reciprocal;
} Modulus;

static inline Modulus modulus_of(uint64_t prime) {
  return (Modulus){prime, (uint64_t)(((Wide)1 << (PRIME_BITS + 60)) / prime)};
}

// Barrett's reduction without its last step: from below 2^(2 * PRIME_BITS + 3) to below twice the prime.
static inline Residue reduce_loosely(Wide number, Modulus modulus) {
  uint64_t quotient = (uint64_t)((Wide)(uint64_t)(number >> (PRIME_BITS - 4)) * modulus.reciprocal >> 64);
  return (uint64_t)number - quotient * modulus.prime;
}

static inline Residue reduce_fully(Residue loose, Modulus modulus) {
  return loose < modulus.prime ? loose : loose - modulus.prime;
}
