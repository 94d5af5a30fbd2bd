// Goes through scenarios on one rank. A job is a run of consecutive scenarios; how many depends on the
// question alone, so neither cached results nor rounded sums depend on the ranks.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/load/findings.h"
#include "common/load/flows.h"
#include "common/load/peaks.h"
#include "common/load/stranded.h"

typedef struct {
  const LoadQuestion *question;
  Scenarios scenarios;
  uint64_t job_size;
  size_t job_count;
  Odds odds;
  RoutingGraph *graph;
  // Made on first use, so that the master hands out jobs before it routes anything.
  Flows *flows;
  RiskIndex *risk_order; // scenarios are numbered by their risks' positions here
  PeakLayout layout;
  Stranded stranded;
  // By peak, the most that is no overload, in the units of `ceiling_scale`.
  Limb *ceilings;
  mpz_t ceiling_scale;
} LoadSearch;

void load_search_init(LoadSearch *search, const LoadQuestion *question);
void load_search_release(LoadSearch *search);

// Routes the intact network, if that has not been done.
const Flows *search_flows(LoadSearch *search);

// Adds to findings that nothing else has added to.
void search_jobs(LoadSearch *search, JobRange jobs, Findings *findings);
