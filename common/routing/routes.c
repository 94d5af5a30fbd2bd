#include "common/routing/routes.h"

#include "common/routing/protocol.h"

static size_t word_count(const RoutingGraph *graph) {
  return graph->first_word[graph->topology->switches.count];
}

// Returns how many switches have no route.
static size_t find_anew(Routes *routes) {
  size_t count = routes->topology->switches.count, unreachable_count = 0;
  Handles *moved = &routes->state->moved;
  memset(routes->best_links, 0, word_count(routes->graph) * sizeof(Limb));
  for (size_t i = 0; i < count * routes->width; i += routes->width)
    limbs_copy(routes->distances + i, routes->graph->infinity, routes->width);
  FOR_EACH (at, routes->destination)
    limbs_clear(distance_of(routes, *at), routes->width);
  moved->count = 0;
  routes->protocol->find(routes);
  size_t left = count - moved->count;
  FOR_EACH (at, routes->destination)
    left -= is_destination(routes, *at);
  for (SwitchIndex at = 0; unreachable_count < left && at < count; at++)
    if (!has_route(routes, at))
      moved->items[moved->count++] = at, unreachable_count++;
  return unreachable_count;
}

static Routes start_routes(LinkState *state, const Protocol *protocol, SwitchSet destination, uint32_t prefix,
                           Limb *room) {
  const RoutingGraph *graph = state->graph;
  const Topology *topology = graph->topology;
  room = room ? room : allocate(word_count(graph) + topology->switches.count * graph->width, sizeof(Limb));
  Routes routes = {topology,
                   graph,
                   protocol,
                   destination,
                   .prefix = prefix,
                   .state = state,
                   .best_links = room,
                   .distances = room + word_count(graph),
                   .first_link = topology->first_link.items,
                   .first_word = graph->first_word,
                   .is_drained = graph->is_drained,
                   .width = graph->width,
                   .is_narrow = graph->has_narrow_switches,
                   .takes_one_link = protocol->takes_one_link};
  state->first_latest_change = state->changes.count;
  routes.unreachable_count = find_anew(&routes);
  return routes;
}

Routes routes_to(LinkState *state, const Protocol *protocol, SwitchSet destination) {
  return start_routes(state, protocol, destination, NO_PREFIX, NULL);
}

Routes routes_to_prefix(LinkState *state, const Protocol *protocol, SwitchSet owners, uint32_t prefix) {
  return start_routes(state, protocol, owners, prefix, NULL);
}

Routes routes_before_events(LinkState *state, const Protocol *protocol, SwitchSet destination) {
  Limb *lengths = state->lengths;
  state->lengths = state->up_lengths;
  Routes routes = routes_to(state, protocol, destination);
  state->lengths = lengths;
  return routes;
}

void find_intact_routes(Routes *routes, const RoutingGraph *graph, const Protocol *protocol,
                        SwitchSet destination, uint32_t prefix) {
  LinkState *state = routes->state ? routes->state : link_state_new(graph, NULL);
  if (routes->workspace)
    routes->protocol->release(routes);
  *routes = start_routes(state, protocol, destination, prefix, routes->best_links);
  routes->owns_state = true;
}

void routes_find_again(Routes *routes) { find_anew(routes); }

void routes_release(Routes *routes) {
  if (routes->workspace)
    routes->protocol->release(routes);
  if (routes->owns_state)
    link_state_free(routes->state);
  free(routes->best_links);
  *routes = (Routes){0};
}

bool routes_may_change(const Routes *routes) {
  const LinkState *state = routes->state;
  IndexList worsened = latest_worsened(state);
  FOR_EACH (link, worsened)
    if (is_best_link(routes, state->ends[*link].from, *link))
      return true;
  return !follows_shortest_paths(routes);
}

// Notes every switch, and then keeps the notes of those that turn out to differ.
static void replace_routes(Routes *routes) {
  LinkState *state = routes->state;
  size_t switch_count = routes->topology->switches.count, kept = state->changes.count;
  for (SwitchIndex at = 0; at < switch_count; at++)
    PUSH(state->changes, save_route(routes, routes, at, &state->saved.count));
  find_anew(routes);
  for (size_t i = kept; i < state->changes.count; i++) {
    RouteChange change = state->changes.items[i];
    const Limb *saved = state->saved.items + change.saved;
    size_t count = hop_word_count(routes, change.at);
    if (!limbs_equal(saved, hop_words(routes, change.at), count) ||
        !limbs_equal(saved + count, distance_of(routes, change.at), routes->width))
      state->changes.items[kept++] = change;
  }
  state->changes.count = kept;
}

ALWAYS_INLINE void start_update(const Routes *routes) {
  LinkState *state = routes->state;
  size_t switch_count = routes->topology->switches.count;
  RESERVE(state->changes, state->changes.count + switch_count);
  RESERVE(state->saved, state->saved.count + routes->first_word[switch_count] + switch_count * routes->width);
  state->first_latest_change = state->changes.count;
}

void routes_update(Routes *routes) {
  start_update(routes);
  if (routes->protocol->repair)
    routes->protocol->repair(routes, latest_worsened(routes->state));
  else
    replace_routes(routes);
}

void routes_catch_up(Routes *routes, size_t first_worsened) {
  const Handles *worsened = &routes->state->worsened;
  start_update(routes);
  routes->protocol->repair(routes,
                           (IndexList){worsened->items + first_worsened, worsened->count - first_worsened});
}

bool routes_through(const Routes *routes, SwitchIndex start, SwitchIndex waypoint) {
  LinkState *state = routes->state;
  uint64_t search = ++state->search_count;
  SwitchIndex *pending = state->orphans;
  *pending = start;
  for (size_t count = is_nearer(routes, waypoint, start); count;) {
    LinkSet hops = next_hops(routes, pending[--count]);
    for (LinkIndex link; take_link(&hops, &link);) {
      SwitchIndex next = routes->topology->links.items[link].to;
      if (next == waypoint)
        return true;
      if (state->last_search[next] != search && is_nearer(routes, waypoint, next))
        pending[count++] = next;
      state->last_search[next] = search;
    }
  }
  return false;
}
