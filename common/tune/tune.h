// Which IGP metrics make the worst utilisation least.
#pragma once

#include "common/load/load.h"
#include "common/tune/search.h"

// Zeroed, it is empty.
typedef struct {
  Variant variant;   // its edits are the changes; it has none unless they make the peak lower
  LoadAnswer answer; // for that topology
  StopReason stop;
} Tuning;

// `given` is the answer for the metrics as they are. The result does not depend on the runner, unless that
// stops.
bool tune_metrics(const TuneQuestion *question, const LoadAnswer *given, SearchGoal goal,
                  const Runner *runner, Tuning *tuning, Error *error);
void tuning_release(Tuning *tuning);
