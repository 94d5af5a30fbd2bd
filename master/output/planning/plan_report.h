// The answer of `plan`, as text, JSON and CSV.
#pragma once

#include "common/plan/plan.h"
#include "master/output/availability/request.h"
#include "master/output/load/load_report.h"

// Zeroed, it is empty. Its parts point into each other, so it must not move.
typedef struct {
  LoadResult before;                // for the goal of utilisation
  AvailabilityRequest availability; // for the other
  PlanQuestion question;
  double precision;
  Plan plan;
  BuiltNetwork built;      // of the chosen candidates
  LoadAnswer answer_after; // for that
  char *advice;            // on the file of --write, or NULL
} PlanResult;

void plan_result_release(PlanResult *result);

// It borrows everything, and is not released.
LoadResult load_after_plan(const PlanResult *result);

extern const Views PLAN_VIEWS;
