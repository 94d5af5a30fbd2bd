// The state of a round of LOAD_JOBS, on the master or on a worker.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/load/search.h"

typedef struct {
  LoadSearch search;
  Findings own;    // of the jobs that this rank has run
  Findings merged; // of all, on the master
} LoadJobs;

// Borrows the question.
void load_jobs_init(LoadJobs *jobs, const LoadQuestion *question);
void load_jobs_release(LoadJobs *jobs);

extern const JobKind LOAD_JOBS;
