// Simulated annealing of the metrics, with the emphasis that judge.h explains. A chain of moves is cut into
// legs, each of which is a job.
#pragma once

#include "common/base/budget.h"
#include "common/tune/judge.h"

// All the chains of a round have the same.
typedef struct {
  uint32_t round;        // which, with the seed and the chain's number, chooses the random numbers
  uint32_t index, count; // of the legs from hot to cold
  bool is_anchored;      // it stays near the given metrics, and pays for each change
  uint64_t moves, steps; // it ends after so many of either
  double good_enough;    // or at this peak
} Leg;

// Both lists are by setting.
typedef struct {
  Metric *last, *best;
  double best_peak; // over all scenarios; infinite if the chain has found nothing that is allowed
  Emphases emphases;
} MetricChain;

// Goes on from the chain's last metrics, and replaces its best by the best of this leg.
void anneal(const TuneQuestion *question, Judge *judge, const Leg *leg, size_t number, const Budget *budget,
            MetricChain *chain);

// Whether a chain that is not anchored forgets the given metrics. Paths that --max-stretch limits need them.
static inline bool may_start_afresh(const TuneQuestion *question, const MetricSettings *settings) {
  return may_change_all(question, settings) &&
         (question->max_stretch == NO_RATIONAL || settings->are_given_alike);
}

// Peaks that are this near, relatively, count as equal.
#define PEAK_TIE 1e-5

// Of equal peaks, that with fewer changes is better.
static inline bool is_better(double peak, uint32_t change_count, double other_peak, uint32_t other_count) {
  return peak < other_peak * (1 - PEAK_TIE) ||
         (peak <= other_peak * (1 + PEAK_TIE / 2) && change_count < other_count);
}
