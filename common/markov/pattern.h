// Where the entries of a component's matrix are, and where its LU factors will have theirs.
#pragma once

#include "common/base/vector.h"

// The off-diagonal entries of a square matrix, by rows. A row may name a column twice.
typedef struct {
  uint32_t size;
  VECTOR(size_t) starts; // size + 1
  Handles columns;
} Pattern;

void pattern_restart(Pattern *pattern);
void pattern_end_row(Pattern *pattern);
void pattern_release(Pattern *pattern);

// The levels of a breadth-first search. Each separates the states, so the widest hints at how the factors
// fill in, and their number at how many passes an iterative method needs.
typedef struct {
  uint32_t count, widest;
} Levels;

Levels pattern_levels(const Pattern *pattern);

// Pivots are on the diagonal, in the given order. Row k of the factors belongs to
// the k-th pivot, and has rising ranks as columns: L's in [starts[k], middles[k]), then U's.
typedef struct {
  uint32_t *order, *ranks; // inverse to each other
  Pattern factors;
  size_t *middles;
} Fill;

Fill fill_find(const Pattern *pattern, const uint32_t *pivots);
void fill_release(Fill *fill);
