// The search for metrics: chains are annealed side by side, and after each leg the worse ones are replaced by
// copies of the better. Their number and length depend on the question and the effort, and never on the
// ranks.
#pragma once

#include "common/tune/chain_jobs.h"

// Hears of the best peak so far, which is rounded.
typedef struct {
  void (*on_progress)(void *context, double peak); // optional
  void *context;
} TuneObserver;

typedef struct {
  double effort;
  double bound; // there is no need to go on once the peak is as low
  TuneObserver observer;
} SearchGoal;

// `best` is by setting, and starts as given. A stop leaves the best so far.
bool search_metrics(ChainJobs *jobs, double given_peak, SearchGoal goal, const Runner *runner, Metric *best,
                    Error *error);
