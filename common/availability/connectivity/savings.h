// Every risk's saving, from one forward and one backward pass. The mean loss is linear in a risk's
// probability p, so its saving is p (loss if it is down - loss if it is up), and those two are sums over the
// arcs of its step. Tokens carry the pairs' weights, so targets that share their sources go through the
// passes as one.
#pragma once

#include "common/availability/connectivity/tokens.h"

// The savings are the sums of those of the batches.
size_t saving_batch_count(const AvailabilityQuestion *question);

typedef struct {
  // By risk, and with the arc as the lane: p times the weighted loss on that arc, leaving out the states in
  // which the risk makes no difference.
  LaneArray losses;
  mpz_t denominator; // of exact numbers
} SavingTerms;

// Release the terms whatever the stop.
StopReason saving_terms(SweepPasses *passes, const AvailabilityQuestion *question, size_t batch,
                        const Budget *budget, SavingTerms *terms);
void saving_terms_release(SavingTerms *terms);
