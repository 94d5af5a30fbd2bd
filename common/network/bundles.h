// A bundle, or LAG, is several cables that routing sees as one link. So a network with bundles has two
// topologies: the cabling, in which things fail and carry load, and the one that is routed on.
//
//   a -- b [lag=ae1]; a -- b [lag=ae1]; b -- c       three cables, and two links for routing
#pragma once

#include "common/network/lans.h"

// Routers allow 64 or 128. `load` keeps a figure for each member and each number of members that are up.
enum { MOST_BUNDLE_MEMBERS = 256 };

// What is wrong with a bundle, to follow its name in a message, or NULL. `odd` becomes one of its links.
const char *flaw_of_bundles(const Topology *cabling, LinkIndex *odd);

// The topology to route on, which takes over the cabling; with no bundles and no LANs, the cabling itself.
// `table` is the cabling's. A bundle has the ports and the cost of one member, and the length of the longest.
// If all members have their own chance of failure, the bundle's is that of too few being up. A link across a
// LAN is as long as its two members together, and needs both.
Topology *join_cables(Topology *cabling, Rationals *table);

// The reverse: frees the topology that is routed on, and gives its cabling back.
Topology *split_cables(Topology *topology);

static inline const Topology *cabling_of(const Topology *topology) {
  return topology->cabling ? topology->cabling : topology;
}

// The links of the cabling that a link stands for. It may borrow `link`.
static inline IndexList members_of(const Topology *topology, const LinkIndex *link) {
  return topology->cabling ? index_list(&topology->members, *link) : (IndexList){link, 1};
}

// NULL if that link of the cabling is in none.
static inline const Bundle *bundle_of_member(const Topology *cabling, LinkIndex member) {
  uint32_t bundle = cabling->link_bundles.count ? cabling->link_bundles.items[member] : NO_HANDLE;
  return bundle == NO_HANDLE ? NULL : &cabling->bundles.items[bundle];
}

// The links that a link of the cabling is part of. It may borrow `member`.
static inline IndexList links_of_member(const Topology *topology, const LinkIndex *member) {
  return topology->cabling ? index_list(&topology->member_links, *member) : (IndexList){member, 1};
}

// Whether the link has several members side by side.
static inline bool is_bundle(const Topology *topology, LinkIndex link) {
  return members_of(topology, &link).count > 1 && !crosses_lan(topology, link);
}

// How many of its members a link needs.
static inline uint32_t min_links_of(const Topology *topology, LinkIndex link) {
  return is_bundle(topology, link)
             ? bundle_of_member(topology->cabling, *members_of(topology, &link).items)->min_links
             : (uint32_t)members_of(topology, &link).count;
}
