// All that one switch's choice of a port depends on: its tiers, and how often its links fail. It says nothing
// of where the links lead, and calls them by *slot*, counted from 0, so that many switches have the same.
#pragma once

#include "common/netkat/model/parameters.h"

// The tiers of the packets that come in by one link, where a table treats them differently.
typedef struct {
  uint32_t arrival; // counts the switch's arrivals in the RoutingGraph
  Tiers tiers;
} ArrivalTiers;

// A zeroed one is ready for find_forwarding().
typedef struct {
  const bool *is_entry;            // the caller may set it, to that of an EntryPorts
  Tiers plain, flagged;            // `link` is a slot in all of these
  VECTOR(ArrivalTiers) by_arrival; // the first `arrival_count` are in use
  size_t arrival_count;
  bool uses_detour; // else `flagged` means nothing
  uint32_t max_failures;
  Handles links, fails; // by slot; the probabilities are in the topology's table
  // Equal for equal forwardings. The first `shape_words` leave out each probability, but for 0 and 1.
  Handles key;
  size_t shape_words;
  Handles slots; // scratch
} Forwarding;

typedef enum {
  EVERY_LINK,        // has a slot, in the order of the ports
  LINKS_THAT_MATTER, // where no other link's failure counts: only those of the tiers, in their order
} SlotChoice;

void find_forwarding(Forwarding *forwarding, const Routes *routes, const ModelParameters *parameters,
                     SwitchIndex here, SlotChoice slots);

// Gives a number its handle in another table, or NO_RATIONAL.
typedef struct {
  Rational (*apply)(void *context, Rational number);
  void *context;
} NumberMap;

// Maps the numbers of the key, and fills in the rest from it, with each link as its slot. False if the words
// are no key.
bool unfold_key(Forwarding *forwarding, NumberMap map);

void forwarding_release(Forwarding *forwarding);
