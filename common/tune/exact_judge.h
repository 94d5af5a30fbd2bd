// Judges metrics by asking `load` anew. That is slow, and right for every protocol.
#pragma once

#include "common/load/load.h"
#include "common/tune/judge.h"

// Borrows both.
Judge *exact_judge_new(const TuneQuestion *question, const MetricSettings *settings);
