// A LAN joins several routers, and is no switch and no hop. In the cabling it is a node, and each router's
// attachment to it is a cable. In the topology that is routed on, each router has a link to each other one,
// which crosses two attachments:
//
//   a -- lan; b -- lan; c -- lan       three cables, and six links for routing
#pragma once

#include "common/network/topology.h"

// The cabling's LANs come after this many switches.
static inline SwitchIndex count_true_switches(const Topology *cabling) {
  return (SwitchIndex)cabling->switches.count - cabling->lan_count;
}

static inline bool is_lan(const Topology *cabling, SwitchIndex at) {
  return at >= count_true_switches(cabling);
}

// Whether a link of the cabling leads to a LAN, or from one.
static inline bool is_attachment(const Topology *cabling, LinkIndex link) {
  return cabling->lan_count && (is_lan(cabling, cabling->links.items[link].to) ||
                                link >= cabling->first_link.items[count_true_switches(cabling)]);
}

// Its members are then the link to the LAN, and the link from it.
static inline bool crosses_lan(const Topology *topology, LinkIndex link) {
  return topology->cabling && is_attachment(topology->cabling, *index_list(&topology->members, link).items);
}

// What is wrong with a LAN, to follow its name in a message, or NULL. `odd` becomes that LAN.
const char *flaw_of_lans(const Topology *cabling, SwitchIndex *odd);

// The rest is for join_cables().

// Above all of the cabling's ports.
uint32_t first_crossing_port(const Topology *cabling);

// Appends the links by which a switch crosses its LANs, and their members.
void add_crossings(Topology *joined, SwitchIndex from, uint32_t first_port);

// Gives each such link the port of the one that runs back.
void pair_crossings(Topology *joined);
