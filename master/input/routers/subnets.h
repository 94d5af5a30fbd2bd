// Finds a link's own subnet among its routers' prefixes. OSPF gives each interface's address. IS-IS mostly
// does not, and then the subnet is a prefix that just the link's routers announce, each with the link's
// metric.
#pragma once

#include "common/base/index_lists.h"
#include "master/input/routers/wiring.h"

typedef struct {
  const Wiring *wiring;
  Memo own;              // by presence, address and length: the index of a prefix that it owns
  uint64_t lengths;      // a bit for each length that some of those have
  Interner router_sets;  // each rises
  IndexLists candidates; // by router set: for each prefix that just they own, the index of an announcement
} Subnets;

Subnets subnets_of(const Wiring *wiring);
void subnets_release(Subnets *subnets);

// OSPF has an interface's index in the place of the address of an unnumbered link.
static inline bool is_real_address(Address address) { return address >> 24; }

// The longest prefix of either router that holds both addresses; or of length 0.
Prefix subnet_by_addresses(const Subnets *subnets, const LsdbAdjacency *near, const LsdbAdjacency *far);

// Indices of prefixes in the database. Those that are only in level 2 come first.
IndexList subnets_among(const Subnets *subnets, IndexList routers);

// Whether the router announces the prefix in that adjacency's level, and with its metric.
bool fits_subnet(const Subnets *subnets, const LsdbAdjacency *adjacency, Prefix prefix);
