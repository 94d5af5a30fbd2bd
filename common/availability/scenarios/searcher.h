// Runs one job of the search over scenarios: some pairs with one target, each to its own depth.
#pragma once

#include "common/availability/scenarios/enclave_search.h"
#include "common/availability/scenarios/fixed_search.h"

// Past this depth a probability is too small for a float.
enum { GREATEST_DEPTH = 16000 };

typedef struct {
  SwitchSet target;
  size_t pair_count;
  const SwitchIndex *sources;
  const Rational *weights; // in the topology's table
  const uint32_t *depths;
  Share share; // only recomputed routes have more than one
  uint32_t prefix;
  bool uses_enclaves; // for a database whose target has enough sources to share their searches
} ScenarioJob;

typedef struct {
  LossRange range;
  uint32_t next_depth; // one at which more would be found, if anything is open
  uint64_t steps;      // on fixed routes this depends on earlier jobs, so it must not shape any answer
} PairResult;

typedef struct {
  RiskIndex risk;
  Blame blame; // the job's part of the mean's
} RiskBlame;

// Both lists are empty unless the job has finished.
typedef struct {
  StopReason stop;
  VECTOR(PairResult) pairs;
  VECTOR(RiskBlame) blames;
} ScenarioResult;

// Set the first three, and zero the rest. It keeps what it can for later jobs with the same target.
typedef struct {
  const AvailabilityQuestion *question; // its sources and targets are not read
  bool is_exact;
  mpq_srcptr total_weight; // of all pairs; NULL if no blames are wanted
  RoutingGraph *graph;
  SearchRules rules;
  Handles target;
  uint32_t prefix;
  FixedSearch *fixed;
  Rerouting *rerouting;
  EnclaveSearches *enclaves;
} Searcher;

// They are by risk. If the question lists exits they are by exit, whose share is then the `loss_if_down`.
static inline size_t count_blames(const AvailabilityQuestion *question) {
  return question->lists_exits ? count_exits(question->topology) : question->risks->count;
}

uint32_t first_depth(RouteMode routes);
uint32_t next_rerouted_depth(long double likeliest_open);

// The result depends on the job alone. Its amounts are in `searcher->rules.arithmetic` until the next call.
bool run_scenario_job(Searcher *searcher, const ScenarioJob *job, Budget budget, ScenarioResult *result,
                      Error *error);

void scenario_result_release(ScenarioResult *result);
void searcher_release(Searcher *searcher);
