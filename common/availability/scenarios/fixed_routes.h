// Fixed routes to one target, as an automaton. A state is a switch with the moves that a packet has there,
// and whether it has passed a --via switch. Packets that came different ways share a state if they can do
// the same. States are made when they are first reached.
#pragma once

#include "common/availability/scenarios/rules.h"

typedef uint32_t PacketState;
// The two ends of a trip. Every other state is below them.
#define PACKET_LOST (NO_HANDLE - 2)
#define PACKET_COUNTS (NO_HANDLE - 1)

static inline bool is_end(PacketState state) { return state >= PACKET_LOST; }

typedef struct {
  LinkIndex link;
  uint32_t tier;
  Rational weight;
  uint32_t arrival; // the link, with the packet's detour flag and whether it has passed, as one number
} FixedChoice;

typedef struct {
  SearchRules *rules;
  Routes intact;
  bool may_loop;         // false if every move, of any tier, leads nearer to the target
  Interner states;       // each is an array of moves, by tier
  PacketState *arrivals; // by a move's `arrival`; NO_HANDLE until it is needed
  Tiers tiers;
  VECTOR(FixedChoice) moves;
} FixedRoutes;

// Borrows all three.
FixedRoutes fixed_routes_to(SearchRules *rules, const RoutingGraph *graph, SwitchSet target, uint32_t prefix);
void fixed_routes_release(FixedRoutes *routes);

PacketState state_at_ingress(FixedRoutes *routes, SwitchIndex source);
PacketState find_arrival(FixedRoutes *routes, uint32_t arrival);

static inline PacketState state_after(FixedRoutes *routes, const FixedChoice *move) {
  PacketState state = routes->arrivals[move->arrival];
  return state != NO_HANDLE ? state : find_arrival(routes, move->arrival);
}

typedef VECTOR(const FixedChoice *) LiveMoves;

// Appends the moves that are not known to be down, of the first tier that has any.
void list_live_moves(const FixedRoutes *routes, PacketState state, LiveMoves *live);
