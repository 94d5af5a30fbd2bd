// A worst utilisation that no routing can beat, even one that splits freely and is chosen anew in each
// scenario.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/load/question.h"

// Zeroed, it is empty.
typedef struct {
  Rationals *rationals; // extends the topology's table
  Rational value;       // a load where there are no capacities
  Handles scenario;     // the risks that are down
  uint32_t period;
  Handles prices; // by link of the cabling, which prove it; see prices.h
} LoadBound;

// It is proved even if the runner stops. An effort above 1 may raise it in a large network.
bool find_load_bound(const LoadQuestion *question, double effort, const Runner *runner, LoadBound *bound,
                     Error *error);
void load_bound_release(LoadBound *bound);
