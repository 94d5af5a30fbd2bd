// An order of pivots that keeps the factors of a matrix sparse.
#pragma once

#include "common/markov/pattern.h"

typedef struct {
  uint32_t *pivots; // the caller frees them
  double work;      // about as many multiplications as factoring takes
} Ordering;

Ordering ordering_find(const Pattern *pattern);
