// BGP's choice of one best route at each router, for one destination in the present scenario.
//
// Why a search may ignore the risks that are not pinned. Let more of them fail. No route or session appears,
// and no distance shrinks; interior.h has the exception and how it is met. Take the turns in their order, and
// suppose that all earlier choices are as they were. Then a router is offered some of the routes that it was
// offered, none of them nearer. Its winner is still among them at the same distance, since that route's exit,
// one shortest path and its session are pinned. Any other route lost to it, and still does, or was put out by
// a MED. If such a route would have won, the route that put it out is pinned too. So this choice is as it was,
// and so are all later ones, and whether they settle.
//
// Where the routers surely settle, their choices follow from the reflectors' last ones, so no others are
// pinned. A router that then announces something else can only withdraw its route or offer a worse one.
#pragma once

#include "common/routing/bgp/speakers.h"

typedef struct {
  uint32_t route;      // an index into the speakers' routes; NO_HANDLE if it has none
  SpeakerIndex sender; // NO_SPEAKER for a router's own
  uint32_t passed;     // how many reflectors
  uint32_t is_from_client;
} BestRoute;

typedef struct {
  BestRoute route;
  Limb cost;
  bool is_out;
} Offer;

typedef struct {
  Interior *interior;
  Speakers speakers;
  // By speaker. Each set has a bit for each reflector that its route has passed.
  BestRoute *best, *earlier_best;
  Limb *sets, *earlier_sets, *next_set;
  size_t set_size;
  Handles restless; // the routers whose choice never settles
  Neighbours neighbours;
  VECTOR(Offer) offers;
} Decision;

Decision decision_new(Interior *interior, uint32_t class);
void decision_release(Decision *decision);

// Lets the speakers choose in turn, from no routes. False if some never settle.
bool settle_speakers(Decision *decision);

// Of any router, after that. It has none in a part of the network that does not settle.
BestRoute best_route_at(Decision *decision, SwitchIndex at);
