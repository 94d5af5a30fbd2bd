// The exact weights of a switch's diagram, as one run of limbs. Those of a leaf are put over one denominator
// by the rank that compiles them, so the master only copies them, and the solver needs no gcd to add them.
// The run is of PackedIntegers: 1/2 and 1/3 are the denominator 6, and then the numerators 3 and 2.
#pragma once

#include "common/base/weight.h"

typedef VECTOR(mp_limb_t) Limbs;

// A zeroed one is empty.
typedef struct {
  Limbs limbs;
  Handles positions; // for each weight that was added, which numerator it is
  Memo known;        // by weight and denominator
  uint32_t numerator_count;
} FractionTable;

void fraction_table_add_leaf(FractionTable *table, Rationals *rationals, const Rational *weights,
                             size_t count);
void fraction_table_release(FractionTable *table);

// For limbs from elsewhere: how many fractions they hold, or 0 unless they are a table of probabilities above
// 0.
size_t count_fractions(const mp_limb_t *limbs, size_t size);

// Makes a weight of each fraction, and returns the first. They borrow the limbs.
Weight lend_fractions(const mp_limb_t *limbs, size_t size, Weights *weights);
