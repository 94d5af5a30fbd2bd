// The state of a round of LOAD_JOBS, on the master or on a worker.
#pragma once

#include "common/load/search.h"

typedef struct {
  LoadSearch search;
  Findings merged;      // on the master
  LoadQuestion decoded; // on a worker, where the search borrows it
} LoadJobs;
