// From a formula's images back to its fractions.
#pragma once

#include "common/formula/image_jobs.h"

// The coefficients that have been found so far. It starts zeroed, but for `denominator`, which is 1.
typedef struct {
  Polynomial found;  // as an image lists them, with zeros for those still to come
  size_t done;       // they are taken by rising degree, since denominators mostly grow that way
  mpz_t denominator; // common to them all
  size_t numerator_length;
  size_t primes; // how many the last try had
} Lifting;

// Goes on as far as the images allow. True once it has every coefficient.
bool lift_coefficients(Lifting *lifting, const Images *images);

// Takes the coefficients away, and leaves the lifting as it was at the start.
RationalFunction take_function(Lifting *lifting);
