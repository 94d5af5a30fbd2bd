// Which protocol gives the routes that the routers of a database would install. Within one area those are
// mostly plain shortest paths, for which the engines have faster methods.
#pragma once

#include "common/routing/routes.h"

// What is asked of the routes. Packets that have no route to their prefix may follow a shorter match, and be
// lost further on. That changes the links' loads, and not whether they arrive.
typedef enum { ALL_NEXT_HOPS, ONLY_DELIVERED_PACKETS } RouteDetail;

// `protocol` is a scheme's. It is the result too, unless the destination is external, or the network is a
// database that routes otherwise.
const Protocol *protocol_toward(const Topology *topology, const Protocol *protocol, SwitchSet destination,
                                uint32_t prefix, RouteDetail detail);

// For a database: whether a packet arrives whenever some path is left that passes no drained switch.
bool delivers_by_any_path(const Topology *topology, SwitchSet destination, uint32_t prefix);

// With all next hops. It borrows `target`.
Routes routes_to_target(LinkState *state, const Protocol *protocol, const uint32_t *target);
