// Searches backwards from the destination: breadth first where all links cost the same, else by Dijkstra.
#include "common/routing/distances.h"

#include "common/routing/dijkstra.h"

#include <string.h>

static size_t search_by_hops(Distances *distances) {
  uint32_t *rank = distances->rank;
  SwitchIndex *queue = distances->order;
  size_t count = 0;
  FOR_EACH (destination, distances->destination) {
    rank[*destination] = 0;
    queue[count++] = *destination;
  }
  for (size_t next = 0; next < count; next++) {
    SwitchIndex here = queue[next];
    uint32_t further = rank[here] + 1;
    FOR_EACH_ARRIVAL (arrival, distances->graph, here) {
      if (rank[arrival->from] == NO_PATH) {
        rank[arrival->from] = further;
        queue[count++] = arrival->from;
      }
      distances->is_best[arrival->link] = rank[arrival->from] == further;
    }
  }
  return count;
}

void distances_retarget(Distances *distances, SwitchSet destination) {
  size_t count = distances->topology->switches.count;
  distances->destination = destination;
  memset(distances->rank, 0xff, count * sizeof *distances->rank);
  memset(distances->is_best, 0, distances->topology->links.count * sizeof *distances->is_best);
  distances->unreachable_count =
      count - (distances->graph->lengths_are_one ? search_by_hops : search_by_cost)(distances);
}

Distances distances_to(const RoutingGraph *graph, SwitchSet destination) {
  size_t count = graph->topology->switches.count;
  Distances distances = {.topology = graph->topology,
                         .graph = graph,
                         .rank = allocate(count, sizeof(uint32_t)),
                         .is_best = allocate(graph->topology->links.count, sizeof(bool)),
                         .order = allocate(count, sizeof(SwitchIndex)),
                         .last_search = allocate_zeroed(count, sizeof(uint32_t))};
  distances_retarget(&distances, destination);
  return distances;
}

void distances_release(Distances *distances) {
  free(distances->rank);
  free(distances->is_best);
  free(distances->order);
  free(distances->last_search);
  RELEASE(distances->pending);
}

bool routes_through(Distances *distances, SwitchIndex start, SwitchIndex waypoint) {
  if (!++distances->search_count) { // the marks of 2^32 searches ago would pass for new
    memset(distances->last_search, 0, distances->topology->switches.count * sizeof *distances->last_search);
    distances->search_count = 1;
  }
  uint32_t search = distances->search_count;
  distances->pending.count = 0;
  PUSH(distances->pending, start);
  while (distances->pending.count) {
    SwitchIndex here = POP(distances->pending);
    if (distances->rank[here] <= distances->rank[waypoint] || distances->last_search[here] == search)
      continue;
    distances->last_search[here] = search;
    FOR_EACH_LINK (link, distances->topology, here) {
      SwitchIndex next = distances->topology->links.items[link].to;
      if (distances->is_best[link] && next == waypoint)
        return true;
      if (distances->is_best[link])
        PUSH(distances->pending, next);
    }
  }
  return false;
}
