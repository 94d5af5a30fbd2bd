// Solves a system in floating point.
#pragma once

#include "common/base/real.h"
#include "common/markov/components.h"

typedef struct {
  uint32_t exit;
  Real value; // positive
} Estimate;

typedef struct {
  uint32_t first, count;
} EstimateRange;

// States with one successor share its range.
typedef struct {
  VECTOR(Estimate) items;
  EstimateRange *ranges; // by place
} Estimates;

// Release the estimates even if it fails.
bool solve_approximately(const System *system, const Components *components, Estimates *estimates,
                         Error *error);
void estimates_release(Estimates *estimates);
