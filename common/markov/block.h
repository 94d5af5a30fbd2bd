// One cyclic component of a system, in floating point.
#pragma once

#include "common/base/real.h"
#include "common/markov/pattern.h"

// The matrix has minus the weights off its diagonal. A diagonal entry is its row's weights plus its
// leak, the weight that leaves the component.
typedef struct {
  Pattern pattern;
  VECTOR(Real) weights, leaks;
  bool is_transposed; // solve with the transpose of that matrix
} Block;

// `count` right-hand sides, one after another. None is all zero.
typedef struct {
  Real *items;
  size_t count;
} Sides;
