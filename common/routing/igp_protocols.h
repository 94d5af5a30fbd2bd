// What the routers of a database install, by the preferences of its protocol: every equal next hop, or that
// with the lowest port.
#pragma once

#include "common/routing/match_sources.h"

extern const Protocol IGP_PATHS, IGP_ONE_PATH;

// Of the longest match, for routes of those two protocols. It brings the state's areas up to date.
MatchSources *sources_of_routes(Routes *routes);

// A trace in steps, for a caller that remembers them. The first begins one for all routes of the state; the
// support may be NULL. The second gives one router its next hops, and returns the cost of its route: 0 if it
// delivers, and NO_COST if it drops the packet.
void begin_igp_trace(LinkState *state, Handles *support);
Cost trace_one_router(Routes *routes, SwitchIndex at);

// NO_HANDLE for switches that stand for a prefix which they own in each of their areas.
uint32_t match_of_destination(const Topology *topology, SwitchSet destination, uint32_t prefix);

// Whether each switch that has a path to the destination takes the shortest.
bool delivers_on_shortest_paths(const Topology *topology, SwitchSet destination, uint32_t prefix);
