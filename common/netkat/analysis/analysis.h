// The answer to one task of a study.
#pragma once

#include "common/formula/rational_function.h"
#include "common/netkat/analysis/delivery.h"
#include "common/netkat/analysis/resilience.h"
#include "common/netkat/analysis/study.h"

// Of the two answers, the one that the study does not ask for stays zero.
typedef struct {
  size_t failing_link_count;
  Delivery delivery;
  Resilience resilience;
  RationalFunction formula; // of the mean loss, if the study asks for it
  Arena fractions;
} Analysis;

// Fills in an analysis that starts zeroed, and which the caller releases on error too.
bool analyze_task(const Study *study, size_t task, Engine *engine, Analysis *analysis, Error *error);

// Leaves it zeroed.
void analysis_release(Analysis *analysis);

// How many switches have no path to the destination.
static inline size_t unreachable_count(const Analysis *analysis) {
  return analysis->delivery.losses.unreachable_count + analysis->resilience.unreachable_count;
}
