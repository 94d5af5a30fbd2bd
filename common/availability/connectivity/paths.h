// The most reliable path between two sets of vertices, once some risks are known to be up or down.
#pragma once

#include "common/availability/connectivity/graph.h"
#include "common/availability/connectivity/queue.h"

typedef enum { FATE_OPEN, FATE_UP, FATE_DOWN } Fate;

typedef struct {
  const Graph *graph;
  IndexLists elements; // by risk
  uint8_t *fates;      // by risk
  Handles decided;     // the risks that may not be open
  double *hazards;     // by risk: -log of the probability that it is up
  double *costs;       // by element: the hazards of its open risks; infinite if it is down
  struct Reached *reached[2];
  Queue queues[2];
  uint64_t search; // counts searches, which marks what each has reached
  double work;     // edges looked at
} Paths;

Paths paths_new(const Graph *graph);
void paths_release(Paths *paths);

void decide_risk(Paths *paths, uint32_t risk, Fate fate);
void reopen_risks(Paths *paths);

// Appends the path's open risks, each once, from both ends inwards. False if there is no path.
bool find_path(Paths *paths, const Handles ends[2], Handles *risks);
