// Plans the rounds of factoring. Where the pairs are many, a sample shows what each takes before all are run.
// While it grows, all pairs get rounds of no greater cost, so that a run which is stopped has bounds for
// each.
#pragma once

#include "common/availability/connectivity/hubs.h"
#include "common/availability/connectivity/sweep_rounds.h"

typedef struct {
  ConnectivityJobs *jobs;
  Bounds *bounds;
  Tolerance tolerance;
  Handles cells;       // those that the next full round would run
  size_t wide;         // how many of them are outside the tolerance
  double most_visits;  // for each pair, in the next round
  double broad_visits; // the same, in the next round that covers the pairs beside the sample
  double cell_cost;    // in the last round
  double excess;       // after it: how many times its tolerance the widest pair had
  double rounds_left;  // at the last round's pace
  bool has_sufficed, has_filled_memory, is_exhausted, has_tried_hubs;
  Hubs hubs; // for the next round, or none
  double spent;
} FactorRounds;

FactorRounds factor_rounds_new(ConnectivityJobs *jobs, Bounds *bounds);
void factor_rounds_release(FactorRounds *rounds);

// Sets the goal, for the two below.
void aim_factoring(FactorRounds *rounds, Tolerance tolerance);

CostForecast forecast_factoring(const FactorRounds *rounds);
bool run_factor_round(FactorRounds *rounds, Error *error);
