// A study's tasks as jobs: each rank builds, compiles and solves its own.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/netkat/analysis/analysis.h"

// Fills in an analysis for each task. They start zeroed, and the caller releases them on error too.
bool run_study_jobs(const Study *study, const Runner *runner, Analysis *analyses, Error *error);

extern const JobKind ANALYSIS_JOBS;
