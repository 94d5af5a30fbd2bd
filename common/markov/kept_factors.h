// The factors that UMFPACK made last. A mean cost takes up to three solves with one matrix, which share them.
#pragma once

#include "common/markov/lu.h"

// A zeroed value holds none.
typedef struct {
  Lu *lu;
  size_t size;
  uint64_t hash; // of the matrix. A chance match costs only time, since refinement proves each solution
} KeptFactors;

static inline void kept_factors_release(KeptFactors *kept) {
  lu_free(kept->lu);
  *kept = (KeptFactors){0};
}
