// Where a packet on fixed routes can go from one state, if no risk is down but those known to be.
#pragma once

#include "common/availability/scenarios/fixed_routes.h"

// A state that is reached. Places count from 0, which is the start.
typedef struct {
  PacketState state;
  uint32_t first_hop, hop_count; // it has none at a dead end
  uint32_t last_hop_in;          // the hops into it are a list, through `earlier_hop_in`
  bool is_marked;
} ReachNode;

typedef struct {
  uint32_t from, to; // places; `to` may be an end of the trip
  uint32_t earlier_hop_in;
} ReachEdge;

// Zeroed, it is empty.
typedef struct {
  VECTOR(ReachNode) places;
  VECTOR(ReachEdge) hops;
  LiveMoves moves;  // by hop
  Handles place_of; // by state; holds only where that place has the state
  Handles pending;
} Reach;

// Replaces the content. No place is marked.
void reach_from(Reach *reach, FixedRoutes *routes, PacketState start);
void reach_release(Reach *reach);

// Marks the place, and all from which it can be reached.
void mark_ways_to(Reach *reach, uint32_t place);

// Whether the packet may fail to count: at a dead end, in a loop with no way out, or by a trip that is too
// long or passes no --via switch. It uses the marks. If not, `ways_out` gets a hop from each place, and
// together they lead to the target. While these are up no tier gives way, so no other failure loses a packet.
bool reach_can_lose(Reach *reach, const SearchRules *rules, Handles *ways_out);
