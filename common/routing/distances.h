// Shortest paths to the nearest of some destinations, by the links' exact costs.
#pragma once

#include "common/network/graph.h"
#include "common/network/switch_set.h"

#define NO_PATH NO_HANDLE

typedef struct {
  const Topology *topology;
  const RoutingGraph *graph;
  SwitchSet destination;
  uint32_t *rank;     // by switch: ordered as the distances are, equal where they are, 0 at a destination
  bool *is_best;      // by link: whether it lies on a shortest path
  SwitchIndex *order; // the switches that have a path, nearest first
  size_t unreachable_count;
  uint32_t *last_search; // by switch; scratch for routes_through()
  uint32_t search_count;
  Handles pending;
} Distances;

// Borrows the graph and the destination.
Distances distances_to(const RoutingGraph *graph, SwitchSet destination);

// Turns to another destination, in the same memory.
void distances_retarget(Distances *distances, SwitchSet destination);

void distances_release(Distances *distances);

// Whether some shortest path from `start` passes `waypoint`. Both must have a path.
bool routes_through(Distances *distances, SwitchIndex start, SwitchIndex waypoint);
