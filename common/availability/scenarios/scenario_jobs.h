// The search over scenarios as a kind of job: SCENARIO_JOBS.
#pragma once

#include "common/availability/scenarios/searcher.h"
#include "common/jobs/job_kind.h"

typedef struct {
  Searcher searcher;
  VECTOR(ScenarioJob) jobs;
  size_t first_job; // a worker holds only the jobs of one range

  // On the master. Results are taken in the order of their jobs, since sums of floats depend on it.
  VECTOR(double) costs;
  Arithmetic *arithmetic; // of the results
  void (*take)(void *context, size_t job, const ScenarioResult *result);
  void *context;
  ScenarioResult *waiting; // by job
  bool *has_arrived;
  size_t taken, round_count;
  bool has_run_out; // of memory, in a job that has been taken
} ScenarioRound;

// Runs the jobs, and calls `take` for each. One that the runner did not get to is STOP_CANCELLED. So
// are all after one that ran out of memory, whether or not they ran: each would take long to do the same.
bool run_scenario_round(const Runner *runner, ScenarioRound *round, Error *error);

void scenario_round_release(ScenarioRound *round);

extern const JobKind SCENARIO_JOBS;
