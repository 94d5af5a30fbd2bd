// BGP's choice of one best route at each router, for one destination in the present scenario.
//
// Each choice pins its winner, and any route whose MED keeps out one that would have won. Further failures
// only remove or lengthen the others, so the choice stays. docs/bgp.md has the whole argument, and says why
// simple speakers need pin only the reflectors' last choices.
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
