// What `load` keeps the worst of. There is a load and a peak for each link, then for each direction of each
// attachment to a LAN and for each exit, and then for the traffic that is lost.
//
// A bundle's member carries the bundle's load over the number of members that are up. To keep amounts whole,
// the member has a peak for each such number, which holds the load of the whole bundle. Those follow.
#pragma once

#include "common/network/bundles.h"

typedef struct {
  size_t count;
  size_t transit_lost; // the last peak: what is lost and not stranded, if only that counts
  Handles bundles;     // the links that have several members
  Handles loads;       // by link of the cabling: the load that it carries, or has a share of
  Handles firsts;      // by link of the cabling: its peak for one member up, which those for more follow
} PeakLayout;

size_t count_loads(const Topology *topology);

PeakLayout peak_layout_of(const Topology *topology);
void peak_layout_release(PeakLayout *layout);

static inline size_t load_of_member(const PeakLayout *layout, LinkIndex member) {
  return layout->loads.count ? layout->loads.items[member] : member;
}

static inline size_t peak_of_member(const PeakLayout *layout, LinkIndex member, uint32_t up_count) {
  return layout->firsts.count ? layout->firsts.items[member] + up_count - 1 : member;
}

// How many peaks a link of the cabling has.
static inline uint32_t count_peaks_of_member(const Topology *topology, LinkIndex member) {
  return bundle_of_member(cabling_of(topology), member)
             ? (uint32_t)members_of(topology, links_of_member(topology, &member).items).count
             : 1;
}
