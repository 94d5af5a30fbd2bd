// The ports on which a packet can come into a switch, on its way to one destination. F10 never sends a packet
// back the way it came, so its diagrams have leaves for each such port, and need none for the others. In a
// FatTree, no packet comes down to an edge switch outside the destination's pod.
#pragma once

#include "common/routing/schemes.h"

typedef struct {
  bool *is_entry;        // by link: whether a packet can come in on the port that it leaves from
  LinkIndex *links_back; // by link: the one that leaves from the port where it ends, or NO_LINK
  // Scratch.
  bool *has_flagged; // by switch: whether a packet on a detour can reach it
  Handles pending;
  Tiers tiers;
} EntryPorts;

EntryPorts entry_ports_new(const Topology *topology);
void entry_ports_release(EntryPorts *ports);

// Sets `is_entry`. It takes any switch to be an ingress, and any link to fail. The scheme must not use
// `came_from`. Linear time.
void find_entry_ports(EntryPorts *ports, const Routes *routes, const Scheme *scheme);
