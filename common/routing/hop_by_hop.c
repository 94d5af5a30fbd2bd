#include "common/routing/hop_by_hop.h"

#include "common/routing/protocol.h"

#include <sys/param.h>

// Tarjan's search for cycles, which leaves each switch after its next hops, and so gives it its height. It
// borrows the state's scratch. A switch whose `last_search` is `number` has been reached.
typedef struct {
  Routes *routes;
  HopChooser *choose; // NULL if the switches have their next hops already
  uint64_t number;
  uint64_t
      only; // if not 0, only switches with this `last_search` are visited, and the others keep their heights
  uint32_t stack_count;
  bool keeps_cycles;
  bool has_cycle, has_dead_end;
} HeightSearch;

static SwitchIndex end_of(const Routes *routes, LinkIndex link) {
  return routes->topology->links.items[link].to;
}

// Leaves 0 or 1 as its height, for whether it is a destination.
static void choose_at(Routes *routes, HopChooser *choose, SwitchIndex at) {
  limbs_clear(hop_words(routes, at), hop_word_count(routes, at));
  limbs_clear(distance_of(routes, at), routes->width);
  *distance_of(routes, at) = !choose(routes, at);
}

static void leave_component(HeightSearch *search, uint32_t place) {
  Routes *routes = search->routes;
  LinkState *state = routes->state;
  bool is_cycle = search->stack_count > place;
  search->has_cycle |= is_cycle;
  while (search->stack_count >= place) {
    SwitchIndex at = state->queue[--search->stack_count];
    state->queue_place[at] = 0;
    if (is_cycle && state->risks && !search->keeps_cycles) {
      limbs_clear(hop_words(routes, at), hop_word_count(routes, at));
      *distance_of(routes, at) = 1;
    }
  }
}

// Returns the lowest place on the stack that the switch leads to.
static uint32_t visit(HeightSearch *search, SwitchIndex at) {
  Routes *routes = search->routes;
  LinkState *state = routes->state;
  state->last_search[at] = search->number;
  state->queue[search->stack_count++] = at;
  uint32_t place = state->queue_place[at] = search->stack_count, lowest = place;
  if (search->choose)
    choose_at(routes, search->choose, at);
  Limb height = *distance_of(routes, at) != 0;
  LinkSet hops = next_hops(routes, at);
  search->has_dead_end |= height && !has_links(hops);
  for (LinkIndex link; take_link(&hops, &link);) {
    SwitchIndex next = end_of(routes, link);
    bool is_new =
        search->only ? state->last_search[next] == search->only : state->last_search[next] != search->number;
    uint32_t reached = is_new ? visit(search, next) : state->queue_place[next];
    lowest = reached && reached < lowest ? reached : lowest;
    height = *distance_of(routes, next) < height ? height : *distance_of(routes, next) + 1;
  }
  *distance_of(routes, at) = height;
  if (lowest == place)
    leave_component(search, place);
  return lowest;
}

static int lowest_first(const void *a, const void *b, void *routes) {
  return ORDER(*distance_of(routes, *(const SwitchIndex *)a), *distance_of(routes, *(const SwitchIndex *)b));
}

// Sorts them into `moved`, by counting if `queue_place` has room for a count for each height.
static void list_by_height(const Routes *routes, IndexList switches) {
  LinkState *state = routes->state;
  Limb lowest = UINT64_MAX, highest = 0;
  FOR_EACH (at, switches) {
    lowest = MIN(lowest, *distance_of(routes, *at));
    highest = MAX(highest, *distance_of(routes, *at));
  }
  state->moved.count = switches.count;
  if (highest - lowest >= routes->topology->switches.count || !switches.count) {
    memcpy(state->moved.items, switches.items, switches.count * sizeof *switches.items);
    qsort_r(state->moved.items, switches.count, sizeof(SwitchIndex), lowest_first, (void *)routes);
    return;
  }
  uint32_t *ends = state->queue_place;
  FOR_EACH (at, switches)
    ends[*distance_of(routes, *at) - lowest]++;
  for (size_t i = 0; i < highest - lowest; i++)
    ends[i + 1] += ends[i];
  for (size_t i = switches.count; i--;)
    state->moved.items[--ends[*distance_of(routes, switches.items[i]) - lowest]] = switches.items[i];
  memset(ends, 0, (highest - lowest + 1) * sizeof *ends);
}

bool choose_all_hops(Routes *routes, HopChooser *choose) {
  LinkState *state = routes->state;
  HeightSearch search = {routes, choose, .number = ++state->search_count};
  size_t count = 0;
  for (SwitchIndex at = 0; at < routes->topology->switches.count; at++)
    if (state->last_search[at] != search.number)
      visit(&search, at);
  for (SwitchIndex at = 0; at < routes->topology->switches.count; at++)
    if (!is_destination(routes, at) && (state->risks || has_links(next_hops(routes, at))))
      state->orphans[count++] = at;
    else if (!is_destination(routes, at))
      limbs_copy(distance_of(routes, at), routes->graph->infinity, routes->width);
  list_by_height(routes, (IndexList){state->orphans, count});
  return search.has_cycle;
}

bool choose_hops_from(Routes *routes, HopChooser *choose, SwitchIndex source) {
  HeightSearch search = {routes, choose, .number = ++routes->state->search_count, .keeps_cycles = true};
  visit(&search, source);
  routes->has_cycle = search.has_cycle;
  return !search.has_cycle && !search.has_dead_end;
}

// The marks that an update leaves in `last_search`, each of which includes those before it.
typedef struct {
  uint64_t chosen, saved, moved;
} UpdateMarks;

static void save(Routes *routes, SwitchIndex at) {
  LinkState *state = routes->state;
  state->changes.items[state->changes.count++] = save_route(routes, routes, at, &state->saved.count);
}

// Returns whether its choice differs. If not, it takes back what it saved.
static bool choose_again(Routes *routes, HopChooser *choose, SwitchIndex at) {
  LinkState *state = routes->state;
  Limb height = *distance_of(routes, at);
  save(routes, at);
  choose_at(routes, choose, at);
  bool is_alike = !height == is_destination(routes, at);
  *distance_of(routes, at) = is_alike ? height : *distance_of(routes, at);
  if (!is_alike || !limbs_equal(state->saved.items + LAST(state->changes).saved, hop_words(routes, at),
                                hop_word_count(routes, at)))
    return true;
  state->saved.count = POP(state->changes).saved;
  return false;
}

static bool keeps_height(const Routes *routes, const RouteChange *change) {
  LinkSet hops = next_hops(routes, change->at);
  for (LinkIndex link; take_link(&hops, &link);)
    if (!is_nearer(routes, end_of(routes, link), change->at))
      return false;
  return *distance_of(routes, change->at) == *earlier_distance(routes, change);
}

// Lists in `orphans` the switches that need a new height, and all that send to those.
static size_t list_moved(Routes *routes, UpdateMarks marks) {
  LinkState *state = routes->state;
  size_t count = 0;
  RouteUpdate update = latest_update(routes);
  FOR_EACH (change, update.changes)
    if (!keeps_height(routes, change))
      state->last_search[state->orphans[count++] = change->at] = marks.moved;
  for (size_t i = 0; i < count; i++)
    FOR_EACH_ARRIVAL (arrival, routes->graph, state->orphans[i]) {
      uint64_t *mark = &state->last_search[arrival->from];
      if (*mark == marks.moved || !is_best_link(routes, arrival->from, arrival->link))
        continue;
      if (*mark != marks.saved)
        save(routes, arrival->from);
      *mark = marks.moved;
      state->orphans[count++] = arrival->from;
    }
  return count;
}

bool choose_hops_again(Routes *routes, HopChooser *choose, IndexList switches) {
  LinkState *state = routes->state;
  UpdateMarks marks = {state->search_count + 1, state->search_count + 2, state->search_count + 3};
  HeightSearch search = {routes, .number = state->search_count += 4, .only = marks.moved};
  FOR_EACH (at, switches)
    if (state->last_search[*at] < marks.chosen)
      state->last_search[*at] = choose_again(routes, choose, *at) ? marks.saved : marks.chosen;
  IndexList moved = {state->orphans, list_moved(routes, marks)};
  FOR_EACH (at, moved)
    if (state->last_search[*at] == marks.moved)
      visit(&search, *at);
  list_by_height(routes, moved);
  return search.has_cycle;
}
