// Searches backwards from the destination: breadth first where all links cost the same, else by Dijkstra.
#include "common/routing/distances.h"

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
    distances->distance[here] = rank[here];
    FOR_EACH_ARRIVAL(arrival, distances->graph, here) {
      if (rank[arrival->from] == NO_PATH) {
        rank[arrival->from] = further;
        queue[count++] = arrival->from;
      }
      distances->is_best[arrival->link] = rank[arrival->from] == further;
    }
  }
  return count;
}

// A binary heap of the switches that have been reached but not settled, and their distances so far.
typedef struct {
  Length *distance;
  mpz_t *exact; // in place of `distance`, where the graph has no `lengths`
  mpz_t sum;
  SwitchIndex *heap;
  size_t count;
  uint32_t *place; // by switch: where it is in the heap, or NO_HANDLE until it is reached
} Frontier;

static inline int compare_distances(const Frontier *frontier, SwitchIndex a, SwitchIndex b) {
  return frontier->exact ? mpz_cmp(frontier->exact[a], frontier->exact[b])
                         : ORDER(frontier->distance[a], frontier->distance[b]);
}

static inline bool is_nearer(const Frontier *frontier, SwitchIndex a, SwitchIndex b) {
  return frontier->exact ? compare_distances(frontier, a, b) < 0
                         : frontier->distance[a] < frontier->distance[b];
}

static inline void put(Frontier *frontier, size_t place, SwitchIndex index) {
  frontier->heap[place] = index;
  frontier->place[index] = (uint32_t)place;
}

// Adds the switch, or moves it up now that it is nearer.
static void promote(Frontier *frontier, SwitchIndex index) {
  size_t hole = frontier->place[index] == NO_HANDLE ? frontier->count++ : frontier->place[index];
  for (; hole && is_nearer(frontier, index, frontier->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
    put(frontier, hole, frontier->heap[(hole - 1) / 2]);
  put(frontier, hole, index);
}

static SwitchIndex take_nearest(Frontier *frontier) {
  const SwitchIndex *heap = frontier->heap;
  SwitchIndex nearest = heap[0];
  SwitchIndex moved = heap[--frontier->count];
  size_t hole = 0;
  for (size_t child; (child = 2 * hole + 1) < frontier->count; hole = child) {
    child += child + 1 < frontier->count && is_nearer(frontier, heap[child + 1], heap[child]);
    if (!is_nearer(frontier, heap[child], moved))
      break;
    put(frontier, hole, heap[child]);
  }
  put(frontier, hole, moved);
  return nearest;
}

// Compares the path over `arrival` and on from `here` with the best so far, and keeps it if it is shorter.
static inline int relax(Frontier *frontier, const RoutingGraph *graph, Arrival arrival, SwitchIndex here) {
  bool is_first = frontier->place[arrival.from] == NO_HANDLE;
  int order;
  if (frontier->exact) {
    exact_length(graph, arrival.link, frontier->sum);
    mpz_add(frontier->sum, frontier->sum, frontier->exact[here]);
    order = is_first ? -1 : mpz_cmp(frontier->sum, frontier->exact[arrival.from]);
    if (order < 0)
      mpz_swap(frontier->sum, frontier->exact[arrival.from]);
  } else {
    Length sum = frontier->distance[here] + graph->lengths[arrival.link];
    order = is_first ? -1 : ORDER(sum, frontier->distance[arrival.from]);
    if (order < 0)
      frontier->distance[arrival.from] = sum;
  }
  return order;
}

static size_t settle_all(Distances *distances, Frontier *frontier) {
  size_t settled = 0;
  for (uint32_t rank = 0; frontier->count; settled++) {
    SwitchIndex here = distances->order[settled] = take_nearest(frontier);
    rank += settled && is_nearer(frontier, distances->order[settled - 1], here);
    distances->rank[here] = rank;
    FOR_EACH_ARRIVAL(arrival, distances->graph, here) {
      if (distances->rank[arrival->from] != NO_PATH)
        continue;
      bool was_reached = frontier->place[arrival->from] != NO_HANDLE;
      int order = relax(frontier, distances->graph, *arrival, here);
      if (order < 0 && was_reached)
        FOR_EACH_LINK (link, distances->topology, arrival->from)
          distances->is_best[link] = false;
      if (order < 0)
        promote(frontier, arrival->from);
      distances->is_best[arrival->link] = order <= 0;
    }
  }
  return settled;
}

static size_t search_by_cost(Distances *distances) {
  size_t count = distances->topology->switches.count;
  Frontier frontier = {.distance = distances->distance, .heap = RESERVE(distances->pending, 2 * count)};
  frontier.place = memset(frontier.heap + count, 0xff, count * sizeof *frontier.place);
  mpz_init(frontier.sum);
  if (!frontier.distance)
    frontier.exact = allocate(count, sizeof *frontier.exact);
  for (size_t i = 0; frontier.exact && i < count; i++)
    mpz_init(frontier.exact[i]);
  FOR_EACH (destination, distances->destination) {
    if (frontier.distance)
      frontier.distance[*destination] = 0;
    put(&frontier, frontier.count++, *destination);
  }
  size_t reached = settle_all(distances, &frontier);
  for (size_t i = 0; frontier.exact && i < count; i++)
    mpz_clear(frontier.exact[i]);
  free(frontier.exact);
  mpz_clear(frontier.sum);
  return reached;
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
                         .distance = graph->lengths ? allocate(count, sizeof(Length)) : NULL,
                         .is_best = allocate(graph->topology->links.count, sizeof(bool)),
                         .order = allocate(count, sizeof(SwitchIndex)),
                         .last_search = allocate_zeroed(count, sizeof(uint32_t))};
  distances_retarget(&distances, destination);
  return distances;
}

void distances_release(Distances *distances) {
  free(distances->rank);
  free(distances->distance);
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
