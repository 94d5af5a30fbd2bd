#include "common/routing/igp_protocols.h"

#include "common/routing/hop_by_hop.h"
#include "common/routing/protocol.h"
#include "common/routing/route_choice.h"
#include "common/routing/stale_routers.h"

// Something that has been so since some moment, until an event of that moment is undone.
typedef struct {
  bool has_begun;
  Moment since;
} Spell;

typedef struct {
  MatchSources *match; // NULL until some router has to choose
  bool owns_match;
  // In one area, the routes are plain shortest paths until a router that announces a shorter match is cut
  // off.
  Handles decoys; // those routers
  Spell choosing; // each router chooses for itself
  Spell cycling;  // some have been on a forwarding cycle
  Handles stale;  // the routers that must choose again
} IgpRoutes;

static bool holds(const Routes *routes, Spell spell) {
  return spell.has_begun && has_lasted(routes->state, spell.since);
}

static void begin(const Routes *routes, Spell *spell) {
  if (!holds(routes, *spell))
    *spell = (Spell){true, present_moment(routes->state)};
}

MatchSources *sources_of_routes(Routes *routes) {
  IgpRoutes *own = routes->workspace;
  Areas *areas = areas_of(routes->state);
  if (!own->match) {
    uint32_t match = match_of_destination(routes->topology, routes->destination, routes->prefix);
    own->owns_match = match == NO_HANDLE;
    own->match = own->owns_match ? sources_of_switches(areas, routes->destination)
                                 : sources_of_match(areas, match, false);
  }
  return own->match;
}

// A router that owns only links' subnets delivers while one of those links is up.
static bool delivers(const Routes *routes, SwitchIndex at) {
  if (!list_has(routes->destination, at))
    return false;
  const Areas *areas = routes->state->areas;
  uint32_t match = match_of_destination(routes->topology, routes->destination, routes->prefix);
  bool has_subnet = false;
  FOR_EACH (one, match == NO_HANDLE ? (Announcements){0} : announcements_of(areas->igp, match)) {
    if (one->router != at || one->kind == HOLDS_BACK)
      continue;
    if (one->port == NO_HANDLE)
      return true;
    LinkIndex cable = cable_of_subnet(areas, one);
    if (cable != NO_LINK && !is_member_down(routes->state, cable)) {
      pin_cable(areas, cable);
      return true;
    }
    has_subnet = true;
  }
  return !has_subnet;
}

// Returns the cost of its route.
static Cost add_hops(Routes *routes, SwitchIndex at) {
  Areas *areas = routes->state->areas;
  RouteChoice choice = choose_longest_match(areas, ((IgpRoutes *)routes->workspace)->match, at);
  if (choice.is_dead_end)
    areas->ways.count = choice.first_way;
  pin_choice(areas, choice);
  while (areas->ways.count > choice.first_way) {
    Way way = POP(areas->ways);
    const Area *area = &areas->items[way.source->area];
    LinkSet hops = next_hops(&area->forest.trees[way.source->vertex]->routes, way.from);
    for (LinkIndex link; take_link(&hops, &link);)
      add_best_link(routes, at, area->links.items[link]);
  }
  return choice.cost;
}

static bool choose_hops(Routes *routes, SwitchIndex at) {
  if (delivers(routes, at))
    return true;
  add_hops(routes, at);
  return false;
}

static void let_all_choose(Routes *routes) {
  IgpRoutes *own = routes->workspace;
  sources_of_routes(routes);
  begin(routes, &own->choosing);
  if (choose_all_hops(routes, choose_hops))
    begin(routes, &own->cycling);
}

static void add_announcers(const Igp *igp, uint32_t match, Handles *routers) {
  FOR_EACH (one, announcements_of(igp, match))
    if (is_external(one))
      add_announcers(igp, one->area, routers);
    else
      PUSH(*routers, one->router);
}

static Handles list_decoys(const Routes *routes) {
  const Igp *igp = routes->topology->igp;
  uint32_t match = match_of_destination(routes->topology, routes->destination, routes->prefix);
  Handles decoys = {0};
  for (match = match == NO_HANDLE ? igp->default_match : igp->matches.items[match].shorter;
       match != NO_HANDLE; match = igp->matches.items[match].shorter)
    add_announcers(igp, match, &decoys);
  for (size_t i = 0; igp->has_attached && i < igp->members.count; i++)
    if (igp->members.items[i].flags & IS_ATTACHED)
      PUSH(decoys, igp->members.items[i].at);
  return decoys;
}

// Routers that have no route can reach only their like.
static bool has_decoy_in_reach(const Routes *routes) {
  FOR_EACH (at, ((const IgpRoutes *)routes->workspace)->decoys)
    if (!has_route(routes, *at))
      return true;
  return false;
}

static void find(Routes *routes) {
  IgpRoutes *own = routes->workspace = allocate_zeroed(1, sizeof *own);
  bool is_plain = delivers_on_shortest_paths(routes->topology, routes->destination, routes->prefix);
  if (is_plain) {
    own->decoys = list_decoys(routes);
    SHORTEST_PATHS.find(routes);
  }
  if (!is_plain || has_decoy_in_reach(routes))
    let_all_choose(routes);
}

static void repair_shortest_paths(Routes *routes, IndexList worsened) {
  LinkState *state = routes->state;
  SHORTEST_PATHS.repair(routes, worsened);
  if (!state->moved.count || has_route(routes, LAST(state->moved)) || !has_decoy_in_reach(routes))
    return;
  uint64_t saved = ++state->search_count;
  FOR_EACH (change, latest_update(routes).changes)
    state->last_search[change->at] = saved;
  for (SwitchIndex at = 0; at < routes->topology->switches.count; at++)
    if (state->last_search[at] != saved)
      PUSH(state->changes, save_route(routes, routes, at, &state->saved.count));
  let_all_choose(routes);
}

static void repair(Routes *routes, IndexList worsened) {
  IgpRoutes *own = routes->workspace;
  if (!holds(routes, own->choosing)) {
    repair_shortest_paths(routes, worsened);
    return;
  }
  MatchSources *match = sources_of_routes(routes);
  own->stale.count = 0;
  if (holds(routes, own->cycling) || !list_stale_routers(routes->state->areas, match, &own->stale))
    for (own->stale.count = 0; own->stale.count < routes->topology->switches.count;)
      PUSH(own->stale, (SwitchIndex)own->stale.count);
  if (choose_hops_again(routes, choose_hops, view_list(own->stale)))
    begin(routes, &own->cycling);
}

void begin_igp_trace(LinkState *state, Handles *support) {
  Areas *areas = areas_of(state);
  areas->support = support;
  areas->trace++;
}

Cost trace_one_router(Routes *routes, SwitchIndex at) {
  sources_of_routes(routes);
  limbs_clear(hop_words(routes, at), hop_word_count(routes, at));
  if (delivers(routes, at))
    return 0;
  Cost cost = add_hops(routes, at);
  return has_links(next_hops(routes, at)) ? cost : NO_COST;
}

static bool trace(Routes *routes, SwitchIndex source, Handles *support) {
  sources_of_routes(routes);
  begin_igp_trace(routes->state, support);
  bool delivers_all = choose_hops_from(routes, choose_hops, source);
  routes->state->areas->support = NULL;
  return delivers_all;
}

static bool are_shortest(const Routes *routes) {
  return !holds(routes, ((const IgpRoutes *)routes->workspace)->choosing);
}

static void release(Routes *routes) {
  IgpRoutes *own = routes->workspace;
  if (own->owns_match)
    match_sources_free(own->match);
  RELEASE(own->decoys);
  RELEASE(own->stale);
  free(own);
}

const Protocol IGP_PATHS = {find, repair, .trace = trace, .are_shortest = are_shortest, .release = release};
const Protocol IGP_ONE_PATH = {
    find, repair, .takes_one_link = true, .trace = trace, .are_shortest = are_shortest, .release = release};
