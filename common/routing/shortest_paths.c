// Dijkstra's search, backwards from the destination, and its repair after Ramalingam and Reps. A switch that
// loses its last best link is an orphan, and the best links into an orphan are lost in turn. All other
// switches keep their distances, so the search covers the orphans alone. Mispredicted branches would be most
// of the cost, so the inner loops compute instead of testing.
#include "common/base/heap.h"
#include "common/routing/protocol.h"

// A copy, in a local variable, of what a search reads and counts. The compiler keeps it in registers, where
// it would load the state's members again after each store to a limb.
typedef struct {
  Routes routes, *original;
  const LinkEnds *ends;
  const Arrival *arrivals;
  const uint32_t *first_arrival;
  const Limb *lengths, *infinity;
  uint64_t number, *last_search;
  SwitchIndex *orphans, *queue;
  uint32_t *places; // in the queue, from 1; 0 for a switch that is not in it
  size_t orphan_count, queued_count, saved_count;
  RouteChange *next_change;
} PathSearch;

ALWAYS_INLINE PathSearch start_search(Routes *routes, bool is_narrow, size_t width) {
  LinkState *state = routes->state;
  return (PathSearch){.routes = routes_for_loop(routes, is_narrow, width),
                      .original = routes,
                      .ends = state->ends,
                      .arrivals = routes->graph->arrivals,
                      .first_arrival = routes->graph->first_arrival,
                      .lengths = state->risks ? state->lengths : routes->graph->lengths,
                      .infinity = routes->graph->infinity,
                      .number = ++state->search_count,
                      .last_search = state->last_search,
                      .orphans = state->orphans,
                      .queue = state->queue,
                      .places = state->queue_place,
                      .saved_count = state->saved.count,
                      .next_change = state->changes.items + state->changes.count};
}

static inline bool nearest_first(const void *a, const void *b, void *search) {
  return is_nearer(&((const PathSearch *)search)->routes, *(const SwitchIndex *)a, *(const SwitchIndex *)b);
}

static inline void note_place(const void *at, size_t place, void *search) {
  ((PathSearch *)search)->places[*(const SwitchIndex *)at] = (uint32_t)place + 1;
}

ALWAYS_INLINE HeapOrder queue_order(PathSearch *search) {
  return (HeapOrder){sizeof(SwitchIndex), nearest_first, note_place, search};
}

// Adds a switch, or moves it forward now that it is nearer.
ALWAYS_INLINE void enqueue(PathSearch *search, SwitchIndex at) {
  size_t hole = search->places[at] ? search->places[at] - 1 : search->queued_count++;
  heap_raise(queue_order(search), (char *)search->queue, hole, &at);
}

ALWAYS_INLINE SwitchIndex take_nearest(PathSearch *search) {
  SwitchIndex nearest = *search->queue;
  heap_drop_first(queue_order(search), (char *)search->queue, --search->queued_count);
  search->places[nearest] = 0;
  return nearest;
}

// Takes a link as a best one if no other is known to be better. Returns whether it shortens the distance.
ALWAYS_INLINE bool relax(const PathSearch *search, SwitchIndex from, LinkIndex link, SwitchIndex to) {
  const Routes *routes = &search->routes;
  size_t width = routes->width;
  Limb narrow[2];
  Limb *sum = width <= LENGTH(narrow) ? narrow : routes->state->sum, *distance = distance_of(routes, from);
  limbs_add(sum, distance_of(routes, to), search->lengths + link * width, width);
  if (limbs_less(distance, sum, width) || !limbs_less(sum, search->infinity, width))
    return false;
  bool is_shorter = !limbs_equal(sum, distance, width);
  limbs_copy(distance, sum, width);
  for (size_t word = 0, count = hop_word_count(routes, from); word < count; word++)
    hop_words(routes, from)[word] &= (Limb)is_shorter - 1;
  add_best_link(routes, from, link);
  return is_shorter;
}

ALWAYS_INLINE void relax_arrivals(PathSearch *search, SwitchIndex at) {
  if (!takes_packets(&search->routes, at))
    return;
  const Arrival *end = search->arrivals + search->first_arrival[at + 1];
  for (const Arrival *arrival = search->arrivals + search->first_arrival[at]; arrival < end; arrival++)
    if (relax(search, arrival->from, arrival->link, at))
      enqueue(search, arrival->from);
}

// Settles the queued switches, and those that they reach, of which there are at most `most` in all.
ALWAYS_INLINE void settle_queue(PathSearch *search, size_t most) {
  Handles *moved = &search->routes.state->moved;
  size_t count = 0;
  while (search->queued_count) {
    SwitchIndex here = moved->items[count++] = take_nearest(search);
    if (count < most)
      relax_arrivals(search, here);
  }
  moved->count = count;
}

// Where all links are as long, switches are reached in their order, so the queue needs no heap.
ALWAYS_INLINE void reach_neighbours(PathSearch *search, SwitchIndex at) {
  const Routes *routes = &search->routes;
  if (!takes_packets(routes, at))
    return;
  Limb further = routes->distances[at] + routes->graph->equal_length, infinity = *search->infinity;
  SwitchIndex *queue = routes->state->moved.items;
  const Arrival *end = search->arrivals + search->first_arrival[at + 1];
  for (const Arrival *arrival = search->arrivals + search->first_arrival[at]; arrival < end; arrival++) {
    if (routes->distances[arrival->from] == infinity) {
      routes->distances[arrival->from] = further;
      queue[search->queued_count++] = arrival->from;
    }
    if (routes->distances[arrival->from] == further)
      add_best_link(routes, arrival->from, arrival->link);
  }
}

ALWAYS_INLINE void find_paths(Routes *routes, bool is_narrow, size_t width) {
  PathSearch search = start_search(routes, is_narrow, width);
  if (width > 1 || routes->graph->lengths || event_count(routes->state) || routes->state->has_outages) {
    FOR_EACH (at, routes->destination)
      relax_arrivals(&search, *at);
    settle_queue(&search, SIZE_MAX);
    return;
  }
  FOR_EACH (at, routes->destination)
    reach_neighbours(&search, *at);
  for (size_t next = 0; next < search.queued_count; next++)
    reach_neighbours(&search, routes->state->moved.items[next]);
  routes->state->moved.count = search.queued_count;
}

ALWAYS_INLINE void drop_if_best(PathSearch *search, SwitchIndex from, LinkIndex link) {
  const Routes *routes = &search->routes;
  Limb *word = word_of_link(routes, from, link), bit = *word & bit_of_link(routes, from, link);
  if (!bit)
    return;
  if (search->last_search[from] != search->number) {
    search->last_search[from] = search->number;
    *search->next_change++ = save_route(routes, search->original, from, &search->saved_count);
  }
  *word ^= bit;
  search->orphans[search->orphan_count] = from;
  search->orphan_count += limbs_are_zero(hop_words(routes, from), hop_word_count(routes, from));
}

ALWAYS_INLINE void find_orphans(PathSearch *search, IndexList worsened) {
  FOR_EACH (link, worsened)
    drop_if_best(search, search->ends[*link].from, *link);
  for (size_t i = 0; i < search->orphan_count; i++) {
    SwitchIndex orphan = search->orphans[i];
    limbs_copy(distance_of(&search->routes, orphan), search->infinity, search->routes.width);
    const Arrival *end = search->arrivals + search->first_arrival[orphan + 1];
    for (const Arrival *arrival = search->arrivals + search->first_arrival[orphan]; arrival < end; arrival++)
      drop_if_best(search, arrival->from, arrival->link);
  }
}

// Relaxes all links of an orphan. Returns whether it has a path so far.
ALWAYS_INLINE bool relax_links(const PathSearch *search, SwitchIndex at) {
  const Routes *routes = &search->routes;
  LinkIndex link = routes->first_link[at], end = routes->first_link[at + 1];
  if (!routes->is_narrow || routes->width > 1 || routes->is_drained) {
    bool has_path = false;
    for (; link < end; link++)
      has_path |=
          takes_packets(routes, search->ends[link].to) && relax(search, at, link, search->ends[link].to);
    return has_path;
  }
  Limb least = *search->infinity - 1; // no path is as long
  Limb bits = 0;
  for (Limb bit = 1; link < end; link++, bit *= 2) {
    Limb sum = routes->distances[search->ends[link].to] + search->lengths[link];
    bits = (bits & -(Limb)(sum >= least)) | (bit & -(Limb)(sum <= least));
    least = sum < least ? sum : least;
  }
  routes->best_links[at] = bits;
  routes->distances[at] = least + !bits;
  return bits;
}

ALWAYS_INLINE void repair_paths(Routes *routes, IndexList worsened, bool is_narrow, size_t width) {
  PathSearch search = start_search(routes, is_narrow, width);
  find_orphans(&search, worsened);
  LinkState *state = routes->state;
  state->changes.count = (size_t)(search.next_change - state->changes.items);
  state->saved.count = search.saved_count;
  for (size_t i = 0; i < search.orphan_count; i++)
    if (relax_links(&search, search.orphans[i]))
      enqueue(&search, search.orphans[i]);
  settle_queue(&search, search.orphan_count);
  Handles *moved = &state->moved;
  for (const SwitchIndex *orphan = search.orphans; moved->count < search.orphan_count; orphan++)
    if (!has_route(&search.routes, *orphan))
      moved->items[moved->count++] = *orphan;
}

// Most networks need one limb, or two if their costs have many digits.
#define FOR_THE_WIDTH(routes, function, ...)                                                                 \
  do {                                                                                                       \
    bool is_narrow = (routes)->graph->has_narrow_switches;                                                   \
    if ((routes)->width == 1)                                                                                \
      is_narrow ? function(__VA_ARGS__, true, 1) : function(__VA_ARGS__, false, 1);                          \
    else if ((routes)->width == 2 && is_narrow)                                                              \
      function(__VA_ARGS__, true, 2);                                                                        \
    else                                                                                                     \
      function(__VA_ARGS__, false, (routes)->width);                                                         \
  } while (0)

static void find(Routes *routes) { FOR_THE_WIDTH(routes, find_paths, routes); }
static void repair(Routes *routes, IndexList worsened) {
  FOR_THE_WIDTH(routes, repair_paths, routes, worsened);
}

const Protocol SHORTEST_PATHS = {find, repair, .takes_shortest_paths = true, .uses_any_path = true};
const Protocol ONE_SHORTEST_PATH = {find, repair, .takes_shortest_paths = true, .uses_any_path = true,
                                    .takes_one_link = true};
