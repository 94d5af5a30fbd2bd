#include "common/routing/bgp/bgp_routes.h"

#include "common/routing/bgp/decision.h"
#include "common/routing/hop_by_hop.h"
#include "common/routing/protocol.h"

typedef enum { UNSEEN, ENTERED, LEFT } Visit;

typedef struct {
  Decision decision;
  uint32_t *chosen; // by switch: an index into the class's routes, or NO_HANDLE
  uint8_t *visits;  // by switch: a Visit of the latest trace
  Handles traced;
} BgpRoutes;

// Brings the interior up to date, and makes the workspace if there is none.
static BgpRoutes *begin(Routes *routes, Handles *support) {
  Interior *interior =
      interior_of(routes->state, routes->takes_one_link ? &ONE_SHORTEST_PATH : &SHORTEST_PATHS, support);
  if (routes->workspace)
    return routes->workspace;
  size_t count = routes->topology->switches.count;
  BgpRoutes *own = routes->workspace = allocate(1, sizeof *own);
  *own = (BgpRoutes){decision_new(interior, class_of_target(routes->topology, routes->prefix)),
                     allocate(count, sizeof *own->chosen),
                     allocate_zeroed(count, sizeof *own->visits),
                     {0}};
  return own;
}

const ExitRoute *chosen_route(const Routes *routes, SwitchIndex at) {
  const BgpRoutes *own = routes->workspace;
  return own->chosen[at] == NO_HANDLE ? NULL : &own->decision.speakers.routes.items[own->chosen[at]];
}

// Gives the router its next hops, and a distance of 0 or 1 for whether the exit is its own.
static void send_toward(Routes *routes, SwitchIndex at, uint32_t route) {
  BgpRoutes *own = routes->workspace;
  own->chosen[at] = route;
  SwitchIndex exit_router = route == NO_HANDLE ? NO_SWITCH : chosen_route(routes, at)->at;
  limbs_clear(distance_of(routes, at), routes->width);
  *distance_of(routes, at) = exit_router != at;
  if (exit_router == NO_SWITCH || exit_router == at) {
    limbs_clear(hop_words(routes, at), hop_word_count(routes, at));
    return;
  }
  Interior *interior = own->decision.interior;
  limbs_copy(hop_words(routes, at), hop_words(routes_toward(interior, exit_router), at),
             hop_word_count(routes, at));
  pin_way(interior, at, exit_router, PIN_NEXT_HOPS);
}

// The interior borrows the state's scratch, so all routers choose before their order is found.
static void find(Routes *routes) {
  BgpRoutes *own = begin(routes, NULL);
  settle_speakers(&own->decision);
  for (SwitchIndex at = 0; at < routes->topology->switches.count; at++)
    send_toward(routes, at, best_route_at(&own->decision, at).route);
  choose_all_hops(routes, NULL);
}

// `tunnel` is the ingress's route, or NO_HANDLE if this router chooses. Returns whether all packets leave.
static bool visit(Routes *routes, SwitchIndex at, uint32_t tunnel) {
  BgpRoutes *own = routes->workspace;
  routes->has_cycle |= own->visits[at] == ENTERED;
  if (own->visits[at] != UNSEEN)
    return true;
  own->visits[at] = ENTERED;
  send_toward(routes, at, tunnel != NO_HANDLE ? tunnel : best_route_at(&own->decision, at).route);
  bool all_leave = own->chosen[at] != NO_HANDLE;
  LinkSet hops = next_hops(routes, at);
  for (LinkIndex link; take_link(&hops, &link);)
    all_leave &= visit(routes, routes->topology->links.items[link].to,
                       routes->topology->bgp->uses_tunnels ? own->chosen[at] : NO_HANDLE);
  own->visits[at] = LEFT;
  PUSH(own->traced, at);
  return all_leave;
}

static bool trace(Routes *routes, SwitchIndex source, Handles *support) {
  BgpRoutes *own = begin(routes, support);
  while (own->traced.count)
    own->visits[POP(own->traced)] = UNSEEN;
  settle_speakers(&own->decision);
  routes->has_cycle = false;
  return visit(routes, source, NO_HANDLE) && !routes->has_cycle;
}

IndexList traced_routers(const Routes *routes) {
  return view_list(((const BgpRoutes *)routes->workspace)->traced);
}

bool leaves_by_any_path(const Topology *topology) {
  return !topology->bgp->reflections.count && has_mutual_routes(topology);
}

bool leaves_by_any_reflector(const Routes *routes) {
  const Speakers *speakers = &((const BgpRoutes *)routes->workspace)->decision.speakers;
  return speakers->is_simple && speakers->reflector_count;
}

static SwitchIndex find_nearest_reflector(const Decision *decision, SwitchIndex source) {
  SwitchIndex nearest = NO_SWITCH;
  Limb least = UNREACHED;
  FOR_EACH (speaker, decision->speakers.all) {
    Limb cost =
        speaker->reflector == NO_HANDLE ? UNREACHED : interior_cost(decision->interior, source, speaker->at);
    nearest = cost < least ? speaker->at : nearest;
    least = cost < least ? cost : least;
  }
  return nearest;
}

// Routes are mutual, so the reflectors' trees are all that it takes.
bool can_leave(Routes *routes, SwitchIndex source, Handles *support) {
  const Decision *decision = &begin(routes, support)->decision;
  const Speakers *speakers = &decision->speakers;
  Interior *interior = decision->interior;
  SwitchIndex reflector = find_nearest_reflector(decision, source), border = NO_SWITCH;
  LinkIndex exit = NO_LINK;
  Limb least = UNREACHED;
  for (size_t i = 0; i < speakers->routes.count && border != source; i++) {
    SwitchIndex at = speakers->routes.items[i].at;
    LinkIndex link = speakers->links.items[i];
    if (link == NO_LINK || is_member_down(routes->state, link))
      continue;
    Limb cost = reflector == NO_SWITCH ? UNREACHED : interior_cost(interior, at, reflector);
    if (cost < least || at == source)
      least = cost, border = at, exit = link;
  }
  if (border == NO_SWITCH)
    return false;
  pin_exit(interior, exit);
  if (border != source) {
    pin_way(interior, source, reflector, PIN_COST);
    pin_way(interior, border, reflector, PIN_COST);
  }
  return true;
}

Handles list_speakers(const Routes *routes) {
  Handles routers = {0};
  FOR_EACH (speaker, ((const BgpRoutes *)routes->workspace)->decision.speakers.all)
    PUSH(routers, speaker->at);
  sort_into_set(&routers);
  return routers;
}

bool surely_settle(const Routes *routes) {
  return ((const BgpRoutes *)routes->workspace)->decision.speakers.surely_settles;
}

bool do_settle(Routes *routes, Handles *support) {
  return settle_speakers(&begin(routes, support)->decision);
}

static void release(Routes *routes) {
  BgpRoutes *own = routes->workspace;
  decision_release(&own->decision);
  free(own->chosen);
  free(own->visits);
  RELEASE(own->traced);
  free(own);
}

const Protocol BGP_PATHS = {find, .trace = trace, .release = release};
const Protocol BGP_ONE_PATH = {find, .takes_one_link = true, .trace = trace, .release = release};
