// How far the search of each pair has come, and which pairs the next round takes further, in which jobs.
#pragma once

#include "common/availability/scenarios/scenario_jobs.h"

typedef struct {
  Interval interval;
  uint32_t depth, next_depth; // no next one once nothing is open; no present one before the first round
  uint64_t steps;             // that its last search took
} PairProgress;

#define NO_DEPTH UINT32_MAX

// Pairs are numbered by target, and then by position in the target's range of sources.
typedef struct {
  const AvailabilityQuestion *question;
  size_t *first_pair; // by target
  VECTOR(PairProgress) pairs;

  // The pairs of the round's jobs, end to end. The shares of one pair have one entry.
  VECTOR(size_t) planned;
  Handles sources, weights, depths;
} RoundPlan;

// What the plan of a question would take.
size_t round_plan_bytes(const AvailabilityQuestion *question);

RoundPlan round_plan_new(const AvailabilityQuestion *question);
void round_plan_release(RoundPlan *plan);

static inline PairProgress *progress_of(const RoundPlan *plan, uint32_t target, const PairSource *source) {
  const PairSource *first =
      plan->question->sources.items + plan->question->targets.items[target].first_source;
  return &plan->pairs.items[plan->first_pair[target] + (size_t)(source - first)];
}

// Replaces the round's jobs by those that deepen the pairs which keep the answer from being settled. For
// blames the other pairs are searched again too. The jobs do not depend on the ranks. False if no pair can
// go deeper.
bool plan_round(RoundPlan *plan, const Availability *so_far, ScenarioRound *round);
