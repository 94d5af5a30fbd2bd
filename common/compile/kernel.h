// Sums the coins out of a pick in polynomial time.
#pragma once

#include "common/compile/context.h"

// One way to reach a pick: a list of loop-free steps, among them tests that say which way was taken, and
// then the pick's arms. A way that ends in no pick has one arm, whose guard is `skip`.
typedef struct {
  Span steps, arms;
} Route;

// Routes that exclude each other. Arms are numbered across all routes.
typedef struct {
  VECTOR(Route) routes;
  Handles steps, guards;
} Draw;

// The diagram that runs the steps and sets CHOSEN_ARM_FIELD to the arm that is picked, or else drops.
// Beside that, it records the fields in `needed[arm]`.
Fdd draw_kernel(Compiler *compiler, const Draw *draw, const FieldSet *needed);
