// Diagrams of the same tests, with other leaves.
#pragma once

#include "common/netkat/fdd/fdd.h"

// A diagram with rounded weights as one with fractions, each leaf summing to exactly 1.
Fdd fdd_with_fractions(Diagrams *diagrams, Fdd fdd);

// Passes a packet unchanged with the probability that `fdd` drops it. `fdd` assigns nothing.
Fdd fdd_negate(Diagrams *diagrams, Fdd fdd);

// Into a table with the same fields and levels, and the same rationals. The weights must be exact.
Fdd fdd_copy(Diagrams *to, const Diagrams *from, Fdd fdd);

typedef struct {
  Weight (*replace)(void *context, Weight weight);
  void *context;
} WeightMap;

// Within one table, or into one with the same fields and levels.
Fdd fdd_map_weights(Diagrams *to, const Diagrams *from, Fdd fdd, WeightMap map);
