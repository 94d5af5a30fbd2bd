// An example of how a packet gets lost, to go with a verdict.
#pragma once

#include "common/netkat/model/parameters.h"

typedef struct {
  SwitchIndex at;
  uint32_t down_count; // how many of the trip's `down` are links of this hop
  LinkIndex taken;     // NO_LINK where the packet is dropped
} Hop;

// It starts at an ingress. Unless its last hop drops the packet, it goes on for ever.
typedef struct {
  uint32_t ingress_port;
  VECTOR(Hop) hops;
  Handles down; // links, hop after hop
} LostTrip;

// A lost trip of as few hops as any; one with no hops if no packet is lost. No lower bound than that of the
// parameters may lose a packet.
LostTrip find_lost_trip(const RoutingGraph *graph, const ModelParameters *parameters);

static inline bool trip_loops(const LostTrip *trip) { return LAST(trip->hops).taken != NO_LINK; }

static inline void lost_trip_release(LostTrip *trip) {
  RELEASE(trip->hops);
  RELEASE(trip->down);
}
