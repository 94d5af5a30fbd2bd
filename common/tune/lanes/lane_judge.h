// Judges metrics in floats and vector registers, by repairing the routes that a move changes; see block.h.
//
// It watches the cases that were fullest at the start, the fullest in the first block. Most moves are bad,
// and that block alone shows it.
#pragma once

#include "common/base/simd/simd.h"
#include "common/tune/judge.h"

// NULL unless all routes are plain shortest paths. It borrows both.
Judge *lane_judge_new(const TuneQuestion *question, const MetricSettings *settings, SimdKind simd);
