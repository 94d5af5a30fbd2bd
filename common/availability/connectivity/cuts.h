// The likeliest minimal cuts of a pair. Each is the set of risks that are down in exactly one branch that is
// cut off. A cut has a risk on each of a branch's disjoint paths, which bounds its probability, so a
// best-first search meets the cuts from the likeliest on.
#pragma once

#include "common/availability/answer.h"
#include "common/availability/connectivity/graph.h"
#include "common/base/budget.h"

// Sets the cuts of the answer's worst pair. If it is not done, they are the likeliest, but too few.
StopReason find_cuts(const AvailabilityQuestion *question, const RiskGraph *graph, const Budget *budget,
                     Availability *answer);
