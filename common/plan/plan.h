// Which candidates to build within the budget.
#pragma once

#include "common/plan/local_search.h"

typedef struct {
  uint32_t candidate;
  ChoiceId choice; // with it and those before it
} PlanStep;

// Zeroed, it is empty.
typedef struct {
  Choices choices;
  ChoiceId chosen;
  bool is_best;
  VECTOR(PlanStep) steps;
  StopReason stop;
} Plan;

typedef struct {
  double effort;
  uint64_t seed;
  double precision; // by which a choice may be better than one that is called the best
  PlanObserver observer;
} PlanSearch;

// So that two overlapping intervals together are within the precision.
static inline double precision_for_choices(double precision) { return precision / (3 + precision); }

// The result does not depend on the runner, unless that stops. The caller releases it, on error too.
bool find_plan(const PlanQuestion *question, PlanSearch search, const Runner *runner, Plan *plan,
               Error *error);
void plan_release(Plan *plan);
