// The likeliest cuts of one pair, under any routes.
#pragma once

#include "common/availability/answer.h"

// Fills in the cuts of the answer's worst pair. If it must stop first, the cuts that it has found are still
// the likeliest, and `stop` says why there are no more.
bool search_cuts(const AvailabilityQuestion *question, Budget budget, Availability *answer, Error *error);
