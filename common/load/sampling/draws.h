// Draws scenarios from the risks' own probabilities, among those with at least so many failures.
//
// A draw takes time in its failures, and not in the risks: one random number and a binary search find the
// next risk that is down. Nothing here calls the C library's mathematics, which differs between processors.
#pragma once

#include "common/base/real.h"
#include "common/network/risks.h"

typedef struct {
  uint64_t seed;
  uint32_t risk_count, least_failures;
  // At j (risk_count + 1) + i: the probability that the risks before i are up, and j or more of the others
  // down.
  Real *chances;
} ScenarioDraws;

// No risk may be certain.
ScenarioDraws draws_new(const Topology *topology, const Risks *risks, uint32_t least_failures, uint64_t seed);
void draws_release(ScenarioDraws *draws);

// The probability of at least `least_failures` failures. Nothing can be drawn if it is 0.
static inline Real chance_of_draws(const ScenarioDraws *draws) {
  return draws->chances[(size_t)draws->least_failures * (draws->risk_count + 1)];
}

static inline Real chance_of_no_failure(const ScenarioDraws *draws) {
  return draws->chances[draws->risk_count];
}

// Replaces `scenario` by the risks that are down in a sample, rising.
void draw_scenario(const ScenarioDraws *draws, uint64_t sample, Handles *scenario);
