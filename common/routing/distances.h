// Shortest paths to one destination, by the links' exact costs.
#pragma once

#include "common/network/topology.h"

#define FOR_EACH_LINK(link, topology, from)                                                                  \
  for (uint32_t(link) = (topology)->first_link.items[from];                                                  \
       (link) < (topology)->first_link.items[(from) + 1]; (link)++)

#define NO_PATH NO_HANDLE

typedef struct {
  const Topology *topology;
  uint32_t *rank; // by switch: ordered as the distances are, and equal where they are; or NO_PATH
  bool *is_best;  // by link: whether it lies on a shortest path
  size_t unreachable_count;
  uint32_t *last_search; // by switch; scratch for routes_through()
  uint32_t search_count;
  Handles pending;
} Distances;

Distances distances_to(const Topology *topology, SwitchIndex destination);
void distances_release(Distances *distances);

// Whether some shortest path from `start` passes `waypoint`. Both must have a path.
bool routes_through(Distances *distances, SwitchIndex start, SwitchIndex waypoint);
