// The routers that can announce a route to one destination: those that have an exit for it, and the
// reflectors. No other router affects another's choice, so only these take turns.
#pragma once

#include "common/routing/bgp/interior.h"

typedef uint32_t SpeakerIndex; // in the order of their turns
#define NO_SPEAKER NO_HANDLE

// What a speaker is to a router that has a session with it.
typedef enum { IS_PEER, IS_REFLECTOR, IS_CLIENT } Relation;

typedef struct {
  SpeakerIndex speaker;
  Relation relation;
} Neighbour;

typedef struct {
  SwitchIndex at;
  uint32_t reflector; // its number among those, or NO_HANDLE
} Speaker;

typedef struct {
  ExitRoutes routes;
  Handles links;  // by route: that of the cabling, or NO_LINK if it is down throughout
  Handles owners; // by route: its speaker
  VECTOR(Speaker) all;
  SpeakerIndex *of_switch;
  IndexLists own_routes; // by speaker
  Handles meshed;        // the speakers that are nobody's client
  uint32_t reflector_count;
  bool has_meds;
  // Routes are mutual, each reflector hears each exit directly, and no route puts another out by its MED.
  // Then the best routes are always announced, so the routers settle, and in the same state whatever came
  // before.
  bool is_simple;
  // So do those of a full mesh with MEDs. From no routes, the least MED that is announced for an AS only
  // falls.
  bool surely_settles;
} Speakers;

Speakers speakers_of(const Interior *interior, uint32_t class);
void speakers_release(Speakers *speakers);

// Replaces the list.
typedef VECTOR(Neighbour) Neighbours;
void list_neighbours(const Speakers *speakers, const Interior *interior, SwitchIndex at, Neighbours *list);
