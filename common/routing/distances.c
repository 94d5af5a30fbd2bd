// Searches backwards from the destination: breadth first where all links cost the same, else by Dijkstra.
#include "common/routing/distances.h"

#include <string.h>

typedef struct {
  SwitchIndex from;
  uint32_t link;
} Arrival;

// Those at switch s are [first[s], first[s+1]).
typedef struct {
  Arrival *items;
  uint32_t *first;
  bool costs_differ;
} Arrivals;

static Arrivals index_arrivals(const Topology *topology) {
  size_t count = topology->switches.count;
  Arrivals arrivals = {allocate(topology->links.count, sizeof(Arrival)),
                       allocate_zeroed(count + 2, sizeof(uint32_t)), false};
  FOR_EACH (link, topology->links) {
    arrivals.first[link->to + 2]++;
    arrivals.costs_differ |= link->cost != topology->links.items->cost;
  }
  for (size_t i = 2; i < count + 2; i++)
    arrivals.first[i] += arrivals.first[i - 1];
  for (SwitchIndex from = 0; from < count; from++)
    FOR_EACH_LINK (link, topology, from)
      arrivals.items[arrivals.first[topology->links.items[link].to + 1]++] = (Arrival){from, link};
  return arrivals;
}

static size_t search_by_hops(Distances *distances, Arrivals arrivals, SwitchIndex destination) {
  Handles queue = {0};
  PUSH(queue, destination);
  distances->rank[destination] = 0;
  for (size_t next = 0; next < queue.count; next++) {
    SwitchIndex here = queue.items[next];
    for (uint32_t i = arrivals.first[here]; i < arrivals.first[here + 1]; i++) {
      Arrival arrival = arrivals.items[i];
      if (distances->rank[arrival.from] == NO_PATH) {
        distances->rank[arrival.from] = distances->rank[here] + 1;
        PUSH(queue, arrival.from);
      }
      distances->is_best[arrival.link] = distances->rank[arrival.from] > distances->rank[here];
    }
  }
  free(queue.items);
  return queue.count;
}

// A path that starts with this arrival.
typedef struct {
  Rational length;
  Arrival arrival;
} Path;

typedef struct {
  Rationals *rationals;
  VECTOR(Path) paths;
} Heap;

static bool is_shorter(const Heap *heap, Path a, Path b) {
  return rational_compare(heap->rationals, a.length, b.length) < 0;
}

static void heap_push(Heap *heap, Path path) {
  size_t hole = heap->paths.count;
  PUSH(heap->paths, path);
  for (; hole && is_shorter(heap, path, heap->paths.items[(hole - 1) / 2]); hole = (hole - 1) / 2)
    heap->paths.items[hole] = heap->paths.items[(hole - 1) / 2];
  heap->paths.items[hole] = path;
}

static Path heap_pop(Heap *heap) {
  Path *paths = heap->paths.items;
  Path shortest = paths[0];
  Path moved = POP(heap->paths);
  size_t hole = 0;
  for (size_t child; (child = 2 * hole + 1) < heap->paths.count; hole = child) {
    child += child + 1 < heap->paths.count && is_shorter(heap, paths[child + 1], paths[child]);
    if (!is_shorter(heap, paths[child], moved))
      break;
    paths[hole] = paths[child];
  }
  paths[hole] = moved;
  return shortest;
}

static size_t search_by_cost(Distances *distances, Arrivals arrivals, SwitchIndex destination) {
  const Topology *topology = distances->topology;
  Heap heap = {.rationals = topology->rationals};
  size_t reached = 0;
  uint32_t rank = 0;
  Rational length = RATIONAL_ZERO;
  heap_push(&heap, (Path){length, {destination, NO_HANDLE}});
  while (heap.paths.count) {
    Path path = heap_pop(&heap);
    SwitchIndex here = path.arrival.from;
    rank += path.length != length;
    length = path.length;
    if (distances->rank[here] >= rank && here != destination)
      distances->is_best[path.arrival.link] = true;
    if (distances->rank[here] != NO_PATH)
      continue;
    distances->rank[here] = rank;
    reached++;
    for (const Arrival *next = arrivals.items + arrivals.first[here];
         next < arrivals.items + arrivals.first[here + 1]; next++)
      if (distances->rank[next->from] == NO_PATH)
        heap_push(&heap, (Path){rational_add(heap.rationals, length, topology->links.items[next->link].cost),
                                *next});
  }
  RELEASE(heap.paths);
  return reached;
}

Distances distances_to(const Topology *topology, SwitchIndex destination) {
  size_t count = topology->switches.count;
  Distances distances = {.topology = topology,
                         .rank = memset(allocate(count, sizeof(uint32_t)), 0xff, count * sizeof(uint32_t)),
                         .is_best = allocate_zeroed(topology->links.count, sizeof(bool)),
                         .last_search = allocate_zeroed(count, sizeof(uint32_t))};
  Arrivals arrivals = index_arrivals(topology);
  size_t reached =
      (arrivals.costs_differ ? search_by_cost : search_by_hops)(&distances, arrivals, destination);
  distances.unreachable_count = count - reached;
  free(arrivals.items);
  free(arrivals.first);
  return distances;
}

void distances_release(Distances *distances) {
  free(distances->rank);
  free(distances->is_best);
  free(distances->last_search);
  RELEASE(distances->pending);
}

bool routes_through(Distances *distances, SwitchIndex start, SwitchIndex waypoint) {
  uint32_t search = ++distances->search_count;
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
