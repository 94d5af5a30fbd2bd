// The probabilities of overload and of loss. A scenario's probability is that of the intact network times the
// odds, p / (1 - p), of each of its risks, so jobs sum only products of a few odds.
#pragma once

#include "common/base/amount.h"
#include "common/load/question.h"
#include "common/load/scenarios.h"

typedef enum { HARM_OVERLOAD, HARM_LOSS, HARM_COUNT } Harm;

// Sums of such products: at 2 harm + 1 over the scenarios that have the harm, and at 2 harm over the others.
enum { ODDS_SUM_COUNT = 2 * HARM_COUNT };
typedef struct {
  mpq_t items[ODDS_SUM_COUNT];
} OddsSums;

void odds_sums_init(OddsSums *sums);
void odds_sums_release(OddsSums *sums);

typedef struct {
  const LoadQuestion *question;
  Arithmetic arithmetic; // its table extends the topology's
  Amount *by_risk;
  long double rounded[ODDS_SUM_COUNT]; // sums that have yet to be flushed
  mpq_t product;
} Odds;

Odds odds_of(const LoadQuestion *question);
void odds_release(Odds *odds);

void add_scenario_odds(Odds *odds, const Scenario *scenario, const bool has_harm[HARM_COUNT], OddsSums *sums);

// Moves what was summed in floating point into the exact sums. Flushing at the end of each job keeps the
// total the same in whatever order the jobs are done.
void flush_odds(Odds *odds, OddsSums *sums);

typedef struct {
  Rational lower, upper;
} ProbabilityBounds;

// From the sums over all scenarios, by harm: the probability of those that have it, and that plus the
// probability of more than `max_failures` failures. Each is 0 or 1 only if it truly is.
void bound_harms(const Odds *odds, const OddsSums *sums, uint32_t max_failures, Rationals *table,
                 ProbabilityBounds bounds[HARM_COUNT]);
