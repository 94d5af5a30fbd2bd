// How the search learns what a change of metrics does. A judge keeps the present metrics, and scores them.
//
// The peak is the worst utilisation, or without capacities the worst load. Most changes leave it as it is, so
// the search goes by a cost instead: the sum of a high power of every link's utilisation in every scenario. A
// link that stays too full in some scenario gains emphasis there, which multiplies its utilisation in that
// sum. In time that lifts the search out of a local minimum, and the emphasis fades.
#pragma once

#include "common/base/budget.h"
#include "common/base/tuning.h"
#include "common/tune/question.h"

typedef struct {
  double cost, peak;
} MetricScore;

typedef struct {
  uint32_t setting;
  Metric metric; // as it is stored
} MetricChange;

typedef struct {
  MetricChange *items;
  size_t count;
} MetricMove;

// What `where` and `link` count is the judge's own matter.
typedef struct {
  uint32_t where, link;
  uint32_t excess; // over 1, in units of EMPHASIS_UNIT
} Emphasis;

typedef VECTOR(Emphasis) Emphases; // by `where`

#define EMPHASIS_UNIT 0x1p-12F

static inline float next_emphasis(float emphasis, bool is_too_full) {
  float faded = (float)EMPHASIS_FADING * (emphasis - 1);
  return emphasis - faded + (is_too_full ? (float)EMPHASIS_GAIN : 0);
}

static inline void keep_emphasis(Emphases *kept, uint32_t where, uint32_t link, float emphasis) {
  if (emphasis > 1 + 4 * EMPHASIS_UNIT)
    PUSH(*kept, {where, link, (uint32_t)((emphasis - 1) / EMPHASIS_UNIT)});
}

typedef struct Judge Judge;

typedef struct {
  // Takes up other metrics, and returns their peak over all scenarios; that is infinite if they are not
  // allowed, or the budget has called it off. What follows depends on nothing that came before.
  double (*start)(Judge *judge, const Metric *metrics, Emphases emphases, const Budget *budget);
  // From now on, the cost is of utilisations as shares of the present peak, to the power 2^squarings.
  void (*rescale)(Judge *judge, unsigned squarings);
  // Makes the move if that gives no higher a cost and a peak than `most`, stretches no path too far, and
  // loses no more traffic than the given metrics do.
  bool (*try_move)(Judge *judge, MetricMove move, MetricScore most);
  // Adds emphasis where the utilisation is above the target, and lets all of it fade a little.
  void (*emphasise)(Judge *judge, double target);
  void (*list_emphases)(const Judge *judge, Emphases *emphases);
  void (*free)(Judge *judge);
} JudgeKind;

struct Judge {
  const JudgeKind *kind;
  const MetricSettings *settings;
  Metric *metrics;    // by setting
  MetricScore score;  // of those; unless it `sees_all`, over the scenarios that were worst at the start
  Handles full_links; // some that were above the target of the latest emphasis, as they are routed on
  bool sees_all;
  double rounding;         // by which a peak may be off; infinite if the lengths are rounded too
  Metric ceiling;          // the highest that it can take
  uint64_t steps_to_start; // about
  uint64_t steps;          // its work so far, in units of some tens of nanoseconds
};

// For a judge: gives it the move's metrics, and leaves the move with those that they replace. A move names no
// setting twice.
static inline void exchange_metrics(Judge *judge, MetricMove move) {
  FOR_EACH (change, move) {
    Metric earlier = judge->metrics[change->setting];
    judge->metrics[change->setting] = change->metric;
    change->metric = earlier;
  }
}
