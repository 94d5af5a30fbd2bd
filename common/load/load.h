// Which failure overloads which link: the demands are routed under every set of at most `max_failures` risks.
#pragma once

#include "common/jobs/job_kind.h"
#include "common/load/odds.h"

typedef struct {
  Rational load, utilisation; // the second is NO_RATIONAL without capacities
} Usage;

// A cause is a scenario, as its risks in rising order. It is empty if no failure makes things worse.
typedef struct {
  SwitchIndex from;
  LinkIndex link;      // of the cabling
  Usage intact, worst; // each in the period where it is largest
  IndexList cause;
  uint32_t intact_period, period;
} LinkLoad;

typedef struct {
  Rationals *rationals; // extends the topology's table
  uint64_t scenario_count, overloaded_count, losing_count;
  LinkLoad *links;     // by falling worst utilisation; then those with no capacity, by worst load
  size_t link_count;   // all but the exits that are not reported
  Usage intact, worst; // each member is its own maximum over the links
  IndexList cause;     // of the first link's worst, or of a link that is as full and has a simpler one
  uint32_t period;
  Rational intact_lost, worst_lost;
  IndexList lost_cause;
  uint32_t lost_period;
  ProbabilityBounds harms[HARM_COUNT]; // without capacities, no scenario is overloaded
  Arena arena;
} LoadAnswer;

// The question must have passed check_scenario_count(). The answer does not depend on the runner.
bool answer_load(const LoadQuestion *question, const Runner *runner, LoadAnswer *answer, Error *error);
void load_answer_release(LoadAnswer *answer);

// What `tune` and `plan` make least: the utilisation, or the load where no link has a capacity.
static inline Rational peak_of_usage(const LoadQuestion *question, Usage usage) {
  return question->capacities.count ? usage.utilisation : usage.load;
}

static inline mpq_srcptr peak_of(const LoadQuestion *question, const LoadAnswer *answer) {
  return rational_value(answer->rationals, peak_of_usage(question, answer->worst));
}

// 0 for a link that has no capacity where others have.
static inline double rounded_peak(const LoadQuestion *question, const LoadAnswer *answer, Usage usage) {
  Rational peak = peak_of_usage(question, usage);
  return peak == NO_RATIONAL ? 0 : (double)fraction_to_float(rational_value(answer->rationals, peak));
}

// About how long answer_load() takes on one rank, in units of some tens of nanoseconds.
uint64_t estimate_load_steps(const LoadQuestion *question);

// Whether the first answer has no higher a peak than the second, and loses no more.
bool is_no_worse(const LoadQuestion *question, const LoadAnswer *a, const LoadAnswer *b);
