// The state of a round of SAMPLE_JOBS. A job is a run of scenarios, known by their numbers alone.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/load/sampling/draws.h"
#include "common/load/sampling/scenario_router.h"
#include "common/load/scenarios.h"

typedef struct {
  const LoadQuestion *question;
  uint64_t seed;
  bool has_listed_sets; // so samples have more than the question's `max_failures` failures
  ScenarioDraws draws;
  Scenarios listed;
  uint64_t job_size;

  // Of the round: whether its scenarios are the listed sets or samples, and how many there are.
  bool routes_listed_sets;
  uint64_t count;

  ScenarioRouter *router; // made on first use, so that the master hands out jobs before it routes anything

  // On the master: hears of each run of outcomes, once, in any order.
  void (*take)(void *context, uint64_t first, const SampleOutcome *outcomes, size_t count);
  void *context;
} SampleJobs;

// Borrows the question.
SampleJobs sample_jobs_new(const LoadQuestion *question, uint64_t seed, bool has_listed_sets);
void sample_jobs_release(SampleJobs *jobs);

// Only a round of samples may stop early.
bool route_scenarios(SampleJobs *jobs, bool are_listed, uint64_t count, const Runner *runner, Error *error);

extern const JobKind SAMPLE_JOBS;
