// Runs a plan as a round of CONNECTIVITY_JOBS. The results are handed back in the jobs' order, so that sums
// over them do not depend on the ranks.
#pragma once

#include "common/availability/answer.h"
#include "common/availability/connectivity/workspace.h"
#include "common/jobs/job_kind.h"

typedef struct {
  Workspace workspace;
  const Runner *runner;
  bool has_run;
  const ConnectivityRound *plan; // during a round
  PlanMethod method;             // of the last round
  VECTOR(JobResult *) results;   // of the last round, without the jobs that a stop has left out
  StopReason stop;               // the worst of them
  Arena arena;                   // holds the results; on a worker, the plan
} ConnectivityJobs;

void jobs_init(ConnectivityJobs *jobs, const AvailabilityQuestion *question, const Runner *runner);
void jobs_release(ConnectivityJobs *jobs);

bool run_plan(ConnectivityJobs *jobs, ConnectivityRound *plan, size_t job_count, Error *error);

extern const JobKind CONNECTIVITY_JOBS;
