// The most reliable path between two sets of vertices, once some risks are known to be up or down.
#pragma once

#include "common/availability/connectivity/graph.h"
#include "common/base/heap.h"

typedef struct {
  double key;
  uint32_t index;
} Queued;

typedef VECTOR(Queued) Queue; // a heap

// Of equal keys, the greatest index comes first.
static inline bool least_key_first(const void *first, const void *second, void *context) {
  (void)context;
  const Queued *a = first, *b = second;
  return a->key < b->key || (a->key == b->key && a->index > b->index);
}

typedef struct {
  const RiskGraph *graph;
  IndexLists elements; // by risk
  uint8_t *status;     // by risk
  Handles decided;     // the risks that may not be open
  bool *is_shunned;    // by risk
  double *hazards;     // by risk: -log of the probability that it is up
  double *costs;       // by element, for hazard_of()
  struct Reached *reached[2];
  Queue queues[2];
  uint64_t search; // counts searches, which marks what each has reached
  double work;     // edges looked at, and their equal in risks
} ReliablePaths;

ReliablePaths paths_new(const RiskGraph *graph);
void paths_release(ReliablePaths *paths);

#define STALE_COST (-1.0)
double renew_cost(ReliablePaths *paths, uint32_t element);

// The hazards of the element's open risks; infinite if it is down.
static inline double hazard_of(ReliablePaths *paths, uint32_t element) {
  return paths->costs[element] == STALE_COST ? renew_cost(paths, element) : paths->costs[element];
}

void decide_risk(ReliablePaths *paths, uint32_t risk, RiskStatus status);
// All but the first `kept` that were decided.
void reopen_risks(ReliablePaths *paths, size_t kept);

// As if they were new, so that the work counted does not depend on what came before.
void paths_restart(ReliablePaths *paths);

// Paths avoid a risk that is shunned wherever they can.
void shun_risk(ReliablePaths *paths, uint32_t risk, bool is_shunned);

// Appends the path's open risks, each once, from both ends inwards. False if there is no path.
bool find_path(ReliablePaths *paths, const Handles ends[2], Handles *risks);
