// The routes to an external destination. Each router sends along its IGP next hops toward the exit that it
// has chosen itself, and is a destination if that exit is its own. With tunnels, a trace follows its source's
// choice all the way, and other routes show only where each router sends the packets that enter there.
#pragma once

#include "common/routing/routes.h"

// They have no `repair`: after an event, use `trace`, or routes_find_again().
extern const Protocol BGP_PATHS, BGP_ONE_PATH;

static inline bool are_external(const Routes *routes) {
  return routes->protocol == &BGP_PATHS || routes->protocol == &BGP_ONE_PATH;
}

// Whether a packet leaves whenever some path to one of its exits is left. That is so in a full mesh with
// mutual routes: the routers that have no exit all choose the nearest of the same routes, so none sends a
// packet back.
bool leaves_by_any_path(const Topology *topology);

// The one by which a router means its packets to leave, or NULL. After a trace, it holds for the routers that
// this has reached.
const ExitRoute *chosen_route(const Routes *routes, SwitchIndex at);

// The routers that the latest trace has reached. Unless it has a cycle, each comes after its next hops.
IndexList traced_routers(const Routes *routes);

// Where reflectors serve every switch and no MED matters, the same holds if a path to a reflector is left
// too. Then the second takes the place of a trace that asks only whether packets leave, and needs fewer
// risks.
bool leaves_by_any_reflector(const Routes *routes);
bool can_leave(Routes *routes, SwitchIndex source, Handles *support);

// Rising: the reflectors, and the routers that have an exit for it. The caller releases them.
Handles list_speakers(const Routes *routes);

// Whether the routers settle in every scenario, for a reason that takes no search.
bool surely_settle(const Routes *routes);

// Whether they do in the present one. It appends risks to `support`, as a trace does.
bool do_settle(Routes *routes, Handles *support);
