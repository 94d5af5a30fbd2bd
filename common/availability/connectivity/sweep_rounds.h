// Plans the sweeps: each has a lower threshold than the last, and better orders are sought as they grow.
// Costs are estimates in nanoseconds, made from counts and never from the clock, so that every run takes the
// same rounds.
#pragma once

#include "common/availability/connectivity/bounds.h"

typedef struct {
  double spent;
  double next, total; // the cost of the next round, and of all until the goal. Infinite if it cannot go on
} CostForecast;

typedef struct {
  Handles vertices;
  double complete_size;
  uint32_t widest;
} VertexOrder;

typedef struct {
  ConnectivityJobs *jobs;
  Bounds *bounds;
  VertexOrder best, narrowest; // at the last threshold, and with none
  uint32_t orders_tried;
  double ordered_for; // the cost of the sweep for which they were last sought

  double threshold, size, dropped; // of the last sweep that was built
  double growth;                   // the size goes as the threshold to the power of minus this
  double least_fall;               // of the threshold, from one round to the next
  double patience;                 // how many times its forecast size a sweep may reach
  double too_low;                  // a threshold for which the memory did not suffice
  uint32_t memory_failures;
  bool is_complete; // a sweep has dropped nothing
  double spent;
} SweepRounds;

SweepRounds sweep_rounds_new(ConnectivityJobs *jobs, Bounds *bounds);
void sweep_rounds_release(SweepRounds *rounds);

// The goal is to drop no more than `gap`.
CostForecast forecast_sweeps(const SweepRounds *rounds, double gap);
bool run_sweep_round(SweepRounds *rounds, double gap, Error *error);

// The one sweep in exact numbers, which drops nothing.
double exact_sweep_cost(const SweepRounds *rounds);
bool run_exact_sweep(SweepRounds *rounds, Error *error);
