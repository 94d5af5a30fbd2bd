#include "common/markov/residue.h"

#include "common/base/limbs.h"

Residue residue_inverse(Residue residue, uint64_t prime) {
  int64_t cofactor = 0;
  int64_t next_cofactor = 1;
  for (uint64_t remainder = prime, next = residue; next;) {
    uint64_t quotient = remainder / next;
    uint64_t rest = remainder % next;
    int64_t rest_cofactor = cofactor - (int64_t)quotient * next_cofactor;
    remainder = next, next = rest;
    cofactor = next_cofactor, next_cofactor = rest_cofactor;
  }
  return (Residue)(cofactor < 0 ? cofactor + (int64_t)prime : cofactor);
}

uint64_t previous_prime(uint64_t number) {
  enum { ROUNDS = 24 }; // GMP then runs the Baillie-PSW test alone, which makes no error below 2^64
  Limb candidate = number;
  mpz_t view;
  do
    candidate -= 2;
  while (!mpz_probab_prime_p(limbs_as_integer(view, &candidate, 1), ROUNDS));
  return candidate;
}
