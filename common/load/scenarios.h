// The sets of at most k risks, numbered in depth-first order, so that a job is a range of numbers and each
// set is an earlier one plus one risk. With three risks and k = 2 they are {}, {0}, {0,1}, {0,2}, {1}, {1,2},
// {2}.
#pragma once

#include "common/network/risks.h"

// There are at least 2^k scenarios, and their number fits 63 bits.
enum { MOST_FAILURES = 62 };

typedef struct {
  uint32_t count;
  RiskIndex risks[MOST_FAILURES];
} Scenario;

typedef struct {
  uint32_t risk_count, max_failures;
  uint64_t count;
  uint64_t *subsets; // at j (risk_count + 1) + n, how many sets of at most j there are among n risks
} Scenarios;

void count_scenarios(mpz_ptr count, size_t risk_count, uint32_t max_failures);

// Their count must fit 63 bits.
Scenarios scenarios_new(size_t risk_count, uint32_t max_failures);
void scenarios_release(Scenarios *scenarios);

Scenario scenario_at(const Scenarios *scenarios, uint64_t number);
// The reverse. The risks rise.
uint64_t number_of_scenario(const Scenarios *scenarios, IndexList risks);

// Whether the next scenario is this one plus a risk.
static inline bool is_extended(const Scenarios *scenarios, const Scenario *scenario) {
  RiskIndex next = scenario->count ? scenario->risks[scenario->count - 1] + 1 : 0;
  return scenario->count < scenarios->max_failures && next < scenarios->risk_count;
}

// Goes on to the next scenario, which there must be. All its risks but the last were in this one.
void advance_scenario(const Scenarios *scenarios, Scenario *scenario);

// Whether `a` is the one to name, of two causes with the same effect: the smaller set, then the one with the
// larger product of probabilities, then the earlier.
bool is_simpler_cause(const Topology *topology, const Risks *risks, IndexList a, IndexList b);

static inline uint64_t divide_up(uint64_t a, uint64_t b) { return (a + b - 1) / b; }
