// The answer of `tune`, as text, JSON and CSV.
#pragma once

#include "common/tune/bound/bound.h"
#include "common/tune/tune.h"
#include "master/output/load/load_report.h"

// Zeroed, it is empty. The question points into it, so it must not move.
typedef struct {
  LoadResult before;
  TuneQuestion question;
  LoadBound bound;
  Tuning tuning;
  StopReason stop;
  char *advice; // on the file of --write, or NULL
} TuneResult;

void tune_result_release(TuneResult *result);

// It borrows everything, and is not released.
LoadResult load_after_tuning(const TuneResult *result);

extern const Views TUNE_VIEWS;
