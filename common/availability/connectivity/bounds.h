// All that has been proved so far, about each cell and each saving. A round can only narrow it.
#pragma once

#include "common/availability/connectivity/factoring.h"
#include "common/availability/connectivity/jobs.h"

// Ends this close, relatively, are made to meet. It is about what rounding does to either.
#define INDISTINGUISHABLE 1e-13

// Doubles underflow a little below this, so they prove nothing smaller.
#define TINY 1e-280

typedef struct {
  const Workspace *workspace;
  Rationals *rationals; // the answer's
  LossBounds *losses;   // by cell
  double *weights;      // by cell: the sum of its pairs' weights, or -1 if it has no pair
  Rational *fractions;  // by cell, once every one is known
  Interval *savings;    // by risk
} Bounds;

// The bytes that a cell takes, here and in a round's plan and results.
enum { CELL_SIZE = 48 };

// Starts from what the two ends' own risks and cables show.
Bounds bounds_new(const Workspace *workspace, Rationals *rationals);
void bounds_release(Bounds *bounds);

void narrow_loss(Bounds *bounds, size_t cell, LossBounds proved);

// Take in the last round. Savings are taken only from a round that has covered every pair.
void take_ranges(Bounds *bounds, const ConnectivityJobs *jobs);
void take_saving_ranges(Bounds *bounds, const ConnectivityJobs *jobs);
void take_fractions(Bounds *bounds, const ConnectivityJobs *jobs);

void summarise_bounds(const Bounds *bounds, Availability *answer);
