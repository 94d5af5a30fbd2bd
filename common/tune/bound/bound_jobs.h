// A round in which each of some scenarios is routed freely, in one period.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/tune/bound/free_routing.h"

typedef struct {
  PricedNetwork network;
  uint32_t passes;
  double known;
  IndexLists cases; // by job, from `first_case` on: the period, and then the risks
  size_t first_case;

  // On the master.
  FlowBounds *bounds; // by job; the caller provides them
  size_t best_job;    // the first with the highest lower bound, or SIZE_MAX
  Handles prices;     // which prove that
} BoundJobs;

// Borrows the question.
BoundJobs bound_jobs_new(const LoadQuestion *question);
void bound_jobs_release(BoundJobs *jobs);

static inline IndexList scenario_of_case(IndexList which) {
  return (IndexList){which.items + 1, which.count - 1};
}

extern const JobKind BOUND_JOBS;
