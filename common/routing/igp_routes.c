#include "common/routing/igp_routes.h"

#include "common/routing/bgp/bgp_routes.h"
#include "common/routing/igp_protocols.h"

uint32_t match_of_destination(const Topology *topology, SwitchSet destination, uint32_t prefix) {
  const Handles *loopbacks = &topology->igp->loopbacks;
  if (prefix != NO_PREFIX)
    return prefix_target(topology, prefix)->match;
  return destination.count == 1 && *destination.items < loopbacks->count
             ? loopbacks->items[*destination.items]
             : NO_HANDLE;
}

// Whether whoever announces the match delivers it, whatever fails. One that nobody announces lies behind
// IS-IS's attached routers, and a drained router is not attached.
static bool is_always_delivered(const Topology *topology, uint32_t match, SwitchSet destination) {
  for (size_t i = 0; !announcements_of(topology->igp, match).count && i < destination.count; i++)
    if (is_drained(topology, destination.items[i]))
      return false;
  FOR_EACH (one, announcements_of(topology->igp, match))
    if (is_external(one) ? !is_always_delivered(topology, one->area, destination)
                         : one->port != NO_HANDLE || !list_has(destination, one->router) ||
                               (one->kind != ANNOUNCES_OWN && is_drained(topology, one->router)))
      return false;
  return true;
}

// Whether a packet goes to the nearest of those that announce the match.
static bool is_announced_alike(const Igp *igp, uint32_t match) {
  Announcements all = announcements_of(igp, match);
  FOR_EACH (one, all)
    if (one->kind != all.items->kind || one->metric != all.items->metric || one->router == NO_SWITCH)
      return false;
  return true;
}

bool delivers_by_any_path(const Topology *topology, SwitchSet destination, uint32_t prefix) {
  uint32_t match = match_of_destination(topology, destination, prefix);
  return is_flat(topology->igp) && (match == NO_HANDLE || is_always_delivered(topology, match, destination));
}

bool delivers_on_shortest_paths(const Topology *topology, SwitchSet destination, uint32_t prefix) {
  uint32_t match = match_of_destination(topology, destination, prefix);
  return delivers_by_any_path(topology, destination, prefix) &&
         (match == NO_HANDLE || destination.count == 1 || is_announced_alike(topology->igp, match));
}

static bool has_shorter_match(const Topology *topology, SwitchSet destination, uint32_t prefix) {
  const Igp *igp = topology->igp;
  uint32_t match = match_of_destination(topology, destination, prefix);
  return igp->has_attached ||
         (match == NO_HANDLE ? igp->default_match : igp->matches.items[match].shorter) != NO_HANDLE;
}

const Protocol *protocol_toward(const Topology *topology, const Protocol *protocol, SwitchSet destination,
                                uint32_t prefix, RouteDetail detail) {
  if (is_external_target(topology, prefix))
    return protocol->takes_one_link ? &BGP_ONE_PATH : &BGP_PATHS;
  if (!topology->igp || !protocol->takes_shortest_paths ||
      (delivers_on_shortest_paths(topology, destination, prefix) &&
       (detail == ONLY_DELIVERED_PACKETS || !has_shorter_match(topology, destination, prefix))))
    return protocol;
  return protocol->takes_one_link ? &IGP_ONE_PATH : &IGP_PATHS;
}

Routes routes_to_target(LinkState *state, const Protocol *protocol, const uint32_t *target) {
  const Topology *topology = state->graph->topology;
  SwitchSet switches = switches_of_target(topology, target);
  uint32_t prefix = prefix_of_target(topology, *target);
  return routes_to_prefix(state, protocol_toward(topology, protocol, switches, prefix, ALL_NEXT_HOPS),
                          switches, prefix);
}
