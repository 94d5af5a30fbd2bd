// Runs one job of a round, on any rank. It keeps the last sweep, which the round's other jobs share.
#pragma once

#include "common/availability/connectivity/factoring.h"
#include "common/availability/connectivity/pair_losses.h"
#include "proto/connectivity.pb-c.h"

typedef Pnk__ConnectivityPlan ConnectivityRound;
typedef Pnk__ConnectivityPlan__Method PlanMethod;
typedef Pnk__ConnectivityResult JobResult;

#define METHOD_ORDER PNK__CONNECTIVITY_PLAN__METHOD__ORDER
#define METHOD_SWEEP PNK__CONNECTIVITY_PLAN__METHOD__SWEEP
#define METHOD_FACTOR PNK__CONNECTIVITY_PLAN__METHOD__FACTOR

typedef struct {
  const AvailabilityQuestion *question;
  RiskGraph graph;
  Pairs pairs;
  Bytes sweep_plan; // the encoded plan that the following were made for; empty if there is none
  Sweep sweep;
  StopReason built, prepared;
  SweepPasses passes;  // if the sweep is built
  PairLosses losses;   // if a batch of rows has needed them
  Factoring factoring; // kept while the rounds are of factoring; else zeroed
} Workspace;

void workspace_init(Workspace *workspace, const AvailabilityQuestion *question);
void workspace_release(Workspace *workspace);

// Of a sweep, not counting those of savings.
static inline size_t row_batch_count(const Workspace *workspace) {
  return (workspace->pairs.rows.vertices.count + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE;
}

// The result lives in the arena. The limits are the plan's, with the way to learn of a stop.
JobResult *run_job(Workspace *workspace, const ConnectivityRound *plan, size_t job, const Budget *budget,
                   Arena *arena);
