// Looks for the best routing that splits freely, in one scenario, by the method of Frank and Wolfe.
//
// It lowers the sum of a high power of the utilisations. Each link's price is its slope there. One
// destination after another moves a share of its traffic to its cheapest paths. The routing shows how good
// any bound could be, and the prices prove one.
#pragma once

#include "common/base/budget.h"
#include "common/base/tuning.h"
#include "common/tune/bound/prices.h"

// The least worst utilisation is between them, but for rounding.
typedef struct {
  double lower, upper;
} FlowBounds;

// Whether a scenario could raise a bound by enough to matter.
static inline bool is_worth_solving(double upper, double known) {
  return upper > known * (1 + BOUND_TOLERANCE);
}

// In the case that the network has entered, for so many passes over the destinations, or until it is not
// worth more, given the `known` bound and its own. `prices` become those that prove the lower end.
FlowBounds route_freely(PricedNetwork *network, uint32_t passes, double known, const Budget *budget,
                        uint32_t *prices);
