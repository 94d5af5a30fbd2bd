// The probability of overload. A scenario's probability is that of the intact network times the odds,
// p / (1 - p), of each of its risks, so jobs sum only products of a few odds.
#pragma once

#include "common/base/amount.h"
#include "common/load/question.h"
#include "common/load/scenarios.h"

// Sums of such products, over the scenarios that are overloaded and over those that are not.
typedef struct {
  mpq_t overloaded, safe;
} OddsSums;

void odds_sums_init(OddsSums *sums);
void odds_sums_release(OddsSums *sums);

typedef struct {
  const LoadQuestion *question;
  Arithmetic arithmetic; // its table extends the topology's
  // A risk that is certain has odds of 1 here, and a scenario that lacks it has probability 0.
  Amount *by_risk;
  uint32_t certain_count;
  long double overloaded, safe; // rounded sums that have yet to be flushed
  mpq_t product;
} Odds;

Odds odds_of(const LoadQuestion *question);
void odds_release(Odds *odds);

void add_scenario_odds(Odds *odds, const Scenario *scenario, bool is_overloaded, OddsSums *sums);

// Moves what was summed in floating point into the exact sums. Flushing at the end of each job keeps the
// total the same in whatever order the jobs are done.
void flush_odds(Odds *odds, OddsSums *sums);

// From the sums over all scenarios: the probability of the overloaded ones, and that plus the probability of
// more than `max_failures` failures. Each is 0 or 1 only if it truly is.
void overload_bounds(const Odds *odds, const OddsSums *sums, uint32_t max_failures, Rationals *table,
                     Rational *lower, Rational *upper);
