// Approximate solutions of (I - W)x = b in doubles, by BiCGSTAB (van der Vorst). It proves nothing.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

// A number for each of two right-hand sides, which share the passes over the matrix.
enum { PAIRED_SIDES = 2 };
typedef double Pair __attribute__((vector_size(PAIRED_SIDES * sizeof(double))));

typedef struct {
  uint32_t row, column;
  double weight;
} Entry;

// W, which has no diagonal. Both lists are by rising row.
typedef struct {
  uint32_t size;
  VECTOR(Entry) lower, upper;
} Triangles;

// Replaces `side` by a solution whose residual is about `reduction` times as large as the side, where each
// entry counts in units of its `scale`. False if that takes more than the iterations left, which it spends.
bool bicgstab(const Triangles *matrix, Pair *side, const Pair *scale, double reduction,
              size_t *iterations_left);
