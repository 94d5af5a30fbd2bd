// Rational reconstruction: from a residue back to the small fraction that has it.
#pragma once

#include "common/base/rational.h"

#include <stdbool.h>

// A number that is this much shorter than its modulus is unlikely to be so by chance.
enum { SPARE_BITS = 24 };

// Finds the denominator of a positive fraction that is congruent to `residue`, and whose two parts are
// together SPARE_BITS shorter than the modulus. It succeeds whenever each is that much shorter than half of
// it.
bool reconstruct_denominator(mpz_ptr denominator, mpz_srcptr residue, mpz_srcptr modulus);

// The same for a fraction of either sign, whose parts are together `spare_bits` shorter than the modulus,
// however they share that length. The shorter the denominator, the sooner it ends.
bool reconstruct_small_denominator(mpz_ptr denominator, mpz_srcptr residue, mpz_srcptr modulus,
                                   size_t spare_bits);
