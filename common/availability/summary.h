// The mean, the maximum, the worst pair, `by_switch` and `by_pair` of an answer.
#pragma once

#include "common/availability/answer.h"

// An engine's current interval for one pair.
typedef Interval PairInterval(void *context, uint32_t target, const PairSource *source);

// With fractions if every pair has one. The worst pair has the greatest lower end; of several, the first.
// Call it after each round.
void summarise_pairs(const AvailabilityQuestion *question, PairInterval *interval_of, void *context,
                     Availability *answer);

// Makes the answer of a question of which nothing is known. It takes no time in the pairs or the
// sources, unless it is to list them.
void summarise_ignorance(const AvailabilityQuestion *question, bool lists_switches, Availability *answer);

// The sum of all pairs' weights, by which the mean and the savings are divided.
Rational total_weight(const AvailabilityQuestion *question, Rationals *table);

// Gathers the answers to the parts of a question, each of which has some of its targets. Savings are whole
// only if each part has listed all that it has proved.
typedef struct Summary Summary;
Summary *summary_new(const AvailabilityQuestion *question, Availability *answer);
// In the order of the targets. Returns whether the worst pair so far is in this part.
bool summary_add_part(Summary *summary, const AvailabilityQuestion *part, uint32_t first_target,
                      const Availability *answer);
// Fills in the answer, and frees the summary.
void summary_finish(Summary *summary);
