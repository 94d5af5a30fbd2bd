// A sweep hands out a study's tasks whole: each rank builds, compiles and solves its own.
#pragma once

#include "common/analysis/analysis.h"

// Fills in an analysis for each task. They start zeroed, and the caller releases them on error too.
bool sweep_study(const Study *study, const Runner *runner, Analysis *analyses, Error *error);
