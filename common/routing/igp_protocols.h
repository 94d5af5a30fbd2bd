// What the routers of a database install, by the preferences of its protocol: every equal next hop, or that
// with the lowest port.
#pragma once

#include "common/routing/match_sources.h"

extern const Protocol IGP_PATHS, IGP_ONE_PATH;

// Of the longest match, for routes of those two protocols. It brings the state's areas up to date.
MatchSources *sources_of_routes(Routes *routes);

// Of the route that a router takes; NO_COST if it has none. The same holds for it as for those sources.
Cost cost_of_route(Routes *routes, SwitchIndex at);

// NO_HANDLE for switches that stand for a prefix which they own in each of their areas.
uint32_t match_of_destination(const Topology *topology, SwitchSet destination, uint32_t prefix);

// Whether each switch that has a path to the destination takes the shortest.
bool delivers_on_shortest_paths(const Topology *topology, SwitchSet destination, uint32_t prefix);
