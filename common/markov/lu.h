// Sparse LU factors in double precision, by UMFPACK.
#pragma once

#include "common/base/error.h"

#include <stddef.h>
#include <stdint.h>

// The entries of a square matrix, in any order. Those at one position add up.
typedef struct {
  size_t size, count;
  long *rows, *columns;
  double *values;
} Triplets;

typedef struct Lu Lu;

// Pivots on the diagonal, in the given order. NULL if UMFPACK cannot be loaded.
Lu *lu_new(const Triplets *matrix, const uint32_t *pivots, Error *error);
void lu_free(Lu *lu);

// The solution has infinities or NaNs if rounding made the matrix singular.
void lu_solve(const Lu *lu, const double *side, double *solution);
