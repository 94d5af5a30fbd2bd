#include "common/routing/dijkstra.h"

#include <string.h>

// A switch, under the leading bits of its distance, so that one comparison of words mostly orders two.
typedef uint64_t Entry;
enum { SWITCH_BITS = 24, KEY_BITS = 64 - SWITCH_BITS };
_Static_assert(MOST_NODES <= 1 << SWITCH_BITS, "an entry holds any switch");

static SwitchIndex switch_of(Entry entry) { return entry & ((1U << SWITCH_BITS) - 1); }

// A binary heap of the switches that have been reached but not settled, and their distances so far.
typedef struct {
  const Length *lengths; // the graph's
  Length *distance;
  mpz_t *exact; // in place of `distance`, where the graph has no `lengths`; then all keys are 0
  mpz_t sum;
  unsigned shift; // how many bits of a distance its key lacks
  bool keys_are_whole;
  Entry *heap;
  size_t count;
  uint32_t *place; // by switch: where it is in the heap, or NO_HANDLE until it is reached
} Frontier;

static bool is_nearer(const Frontier *frontier, SwitchIndex a, SwitchIndex b) {
  return !frontier->lengths ? mpz_cmp(frontier->exact[a], frontier->exact[b]) < 0
                            : frontier->distance[a] < frontier->distance[b];
}

static inline bool comes_first(const Frontier *frontier, Entry a, Entry b) {
  if (__builtin_expect(!frontier->keys_are_whole && !((a ^ b) >> SWITCH_BITS), false))
    return is_nearer(frontier, switch_of(a), switch_of(b));
  return a < b;
}

static inline void put(Frontier *frontier, size_t place, Entry entry) {
  frontier->heap[place] = entry;
  frontier->place[switch_of(entry)] = (uint32_t)place;
}

static inline void sift_up(Frontier *frontier, size_t hole, Entry entry) {
  for (; hole && comes_first(frontier, entry, frontier->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
    put(frontier, hole, frontier->heap[(hole - 1) / 2]);
  put(frontier, hole, entry);
}

// Adds the switch, or moves it up now that it is nearer.
static void promote(Frontier *frontier, SwitchIndex at) {
  Entry key = !frontier->lengths ? 0 : (Entry)(frontier->distance[at] >> frontier->shift);
  sift_up(frontier, frontier->place[at] == NO_HANDLE ? frontier->count++ : frontier->place[at],
          key << SWITCH_BITS | at);
}

// The hole sinks to the bottom before the last entry fills it, which spares a hard branch at each level.
static SwitchIndex take_nearest(Frontier *frontier) {
  const Entry *heap = frontier->heap;
  SwitchIndex nearest = switch_of(heap[0]);
  size_t count = --frontier->count;
  size_t hole = 0;
  for (size_t child; (child = 2 * hole + 1) < count; hole = child) {
    child += comes_first(frontier, heap[child + 1], heap[child]) & (child + 1 < count);
    put(frontier, hole, heap[child]);
  }
  sift_up(frontier, hole, heap[count]);
  return nearest;
}

// Compares the path over `arrival` and on from `here` with the best so far, and keeps it if it is shorter.
static inline int relax(Frontier *frontier, const RoutingGraph *graph, Arrival arrival, SwitchIndex here) {
  bool is_first = frontier->place[arrival.from] == NO_HANDLE;
  int order;
  if (!frontier->lengths) {
    exact_length(graph, arrival.link, frontier->sum);
    mpz_add(frontier->sum, frontier->sum, frontier->exact[here]);
    order = is_first ? -1 : mpz_cmp(frontier->sum, frontier->exact[arrival.from]);
    if (order < 0)
      mpz_swap(frontier->sum, frontier->exact[arrival.from]);
  } else {
    Length sum = frontier->distance[here] + frontier->lengths[arrival.link];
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
    FOR_EACH_ARRIVAL (arrival, distances->graph, here) {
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

size_t search_by_cost(Distances *distances) {
  const RoutingGraph *graph = distances->graph;
  size_t count = graph->topology->switches.count;
  const Length *lengths = graph->lengths;
  Frontier frontier = {.lengths = lengths,
                       .distance = lengths ? allocate(count, sizeof(Length)) : NULL,
                       .exact = lengths ? NULL : allocate(count, sizeof(mpz_t)),
                       .shift = graph->distance_bits > KEY_BITS ? graph->distance_bits - KEY_BITS : 0,
                       .keys_are_whole = lengths && graph->distance_bits <= KEY_BITS,
                       .heap = allocate(count, sizeof(Entry)),
                       .place = memset(allocate(count, sizeof(uint32_t)), 0xff, count * sizeof(uint32_t))};
  mpz_init(frontier.sum);
  for (size_t i = 0; frontier.exact && i < count; i++)
    mpz_init(frontier.exact[i]);
  FOR_EACH (destination, distances->destination) {
    if (frontier.lengths)
      frontier.distance[*destination] = 0;
    promote(&frontier, *destination);
  }
  size_t reached = settle_all(distances, &frontier);
  for (size_t i = 0; frontier.exact && i < count; i++)
    mpz_clear(frontier.exact[i]);
  mpz_clear(frontier.sum);
  free(frontier.distance);
  free(frontier.exact);
  free(frontier.heap);
  free(frontier.place);
  return reached;
}
