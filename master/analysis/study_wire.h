// A study as a sweep, which other ranks can run.
#pragma once

#include "master/analysis/study.h"
#include "worker/sweep.h"

// Its state is a Study, and its results are those of study_answer(), as JSON text.
extern const SweepKind STUDY_SWEEP;

// Appends to `out`.
void encode_study(const Study *study, Bytes *out);
