// The answer to an availability question, and how an engine builds it from the intervals of its pairs.
#pragma once

#include "common/availability/question.h"

// An interval holds the true value up to the first of these, relatively. Ends that are within the second
// count as equal, so that equal pairs or savings do not trade places over rounding.
#define INTERVAL_ROUNDING 1e-9L
#define TIE_ROUNDING 1e-12L

typedef struct {
  long double lower, upper;
  Rational exact; // in its answer's table; NO_RATIONAL unless the value is known as a fraction
} Interval;

static inline Interval interval_between(long double lower, long double upper) {
  return (Interval){lower, upper, NO_RATIONAL};
}

Interval interval_exactly(const Rationals *rationals, Rational value);

// By their fractions, or else by their lower ends and then their upper ones.
int compare_intervals(const Rationals *rationals, Interval a, Interval b);

// Below this, an unavailability is 30 microseconds a year, and nobody needs its digits.
#define NEGLIGIBLE 1e-12

// The rule that ends the work: upper <= (1 + precision) lower, or with a precision above 0, upper is
// negligible.
bool interval_is_narrow(Interval interval, double precision);

// The width at which an interval with this lower end would be narrow.
static inline double allowed_width(Interval interval, double precision) {
  return (double)fmaxl(precision * interval.lower, NEGLIGIBLE - interval.lower);
}

// How much the mean unavailability would fall if the risk never failed.
typedef struct {
  uint32_t risk;
  Interval saving;
} Saving;

// A minimal set of risks whose failure alone can lose a packet. It is empty if the intact network can.
typedef struct {
  Handles risks;        // rising
  Rational probability; // the product of theirs
} Cut;

typedef struct {
  bool sends;    // whether it is the source of any pair
  Interval mean; // over its pairs, by weight; unweighted if all of them weigh 0
} SourceAnswer;

typedef enum {
  REQUIREMENT_MET,
  REQUIREMENT_MISSED,
  REQUIREMENT_OPEN,
  REQUIREMENT_TIED, // within rounding of the maximum, so only fractions can decide it
} Requirement;

// Zeroed, it is empty.
typedef struct {
  Rationals *rationals; // extends the topology's table; an engine makes it first
  Interval mean, max;
  SwitchIndex worst_source;
  uint32_t worst_target;          // an index into the question's targets
  VECTOR(SourceAnswer) by_switch; // one for each switch
  VECTOR(Saving) savings;         // largest first
  long double unlisted_saving;    // no other risk saves more
  VECTOR(Cut) cuts;               // of the worst pair, likeliest first
  VECTOR(Interval) by_exit; // if the question lists them: the mean share of the packets that leave by each
  // If the question lists its pairs: their intervals by target and then by source, and the width that would
  // make the most demanding of those narrow that are not yet. It is 0 if all are.
  VECTOR(Interval) by_pair;
  double wanted_width;
  StopReason stop;
  bool has_verdict; // on the requirement, which was found otherwise than from `max`
  Requirement verdict;
} Availability;

// Hears of each round, and of the start of the search for cuts, when the intervals are final. A round that is
// cut short is dropped, or used only as far as it is proved.
typedef struct {
  void (*on_progress)(void *context, const Availability *so_far, bool searches_cuts); // optional
  void *context;
} Observer;

static inline void report_progress(Observer observer, const Availability *so_far, bool searches_cuts) {
  if (observer.on_progress)
    observer.on_progress(observer.context, so_far, searches_cuts);
}

// Given an interval for each risk, keeps the `saving_count` largest, leaving out those that cannot be
// positive.
void rank_savings(const AvailabilityQuestion *question, const Interval *by_risk, size_t risk_count,
                  Availability *answer);

// By how much a listed saving may be off, or another risk may beat the last of them.
long double doubt_of_savings(const AvailabilityQuestion *question, const Availability *answer);

// Leaves out the savings that may be 0. Call it once the work has ended.
void drop_unproved_savings(Availability *answer);

// The risks may come in any order.
void add_cut(const AvailabilityQuestion *question, IndexList risks, Availability *answer);

// Sorts the cuts by falling probability, then by size and by risks, and keeps the first `cut_count`.
void rank_cuts(const AvailabilityQuestion *question, Availability *answer);

// The interval of a part's answer, as one of the whole answer.
Interval adopt_interval(Availability *whole, const Availability *part, Interval interval);

// Whether an unavailability is at most `allowed`.
Requirement judge_interval(const Rationals *rationals, Interval interval, Rational allowed);

// What is proved about the question's `allowed`. With none, it is met.
Requirement judge_requirement(const AvailabilityQuestion *question, const Availability *answer);

// Whether the work may end: the mean, the maximum and any listed pairs are narrow, the requirement is
// decided, and the doubt of the savings is within the precision of the mean. They are shares of it, so then
// no mean is negligible.
bool is_settled(const AvailabilityQuestion *question, const Availability *answer);

// Whether only savings are open, of a mean that is negligible. Those are worth a few seconds, and no more.
bool is_all_but_settled(const AvailabilityQuestion *question, const Availability *answer);

void availability_release(Availability *answer);
