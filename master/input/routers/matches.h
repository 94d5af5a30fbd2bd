// Turns the book's prefixes into the topology's matches and targets.
#pragma once

#include "master/input/network_input.h"

// It sorts the announcements.
uint32_t add_asbr_match(NetworkInput *network, Announcement *announcements, size_t count);

// The longest prefix of the book that holds this one, or NO_HANDLE. `prefix` becomes it.
uint32_t find_longest_entry(const PrefixBook *book, Prefix *prefix);

// The router that alone announces this address's /32 as its own, or NO_SWITCH.
SwitchIndex find_address_owner(const PrefixBook *book, Address address);

// Of the longest prefix that holds this one, or NO_HANDLE.
uint32_t match_of_prefix(NetworkInput *network, Prefix prefix);

typedef enum { PREFIX_FOUND, PREFIX_UNKNOWN, PREFIX_LEFT_OUT } PrefixLookup;

// The same prefix always gives the same target. The changes must have been applied.
PrefixLookup add_prefix_target(NetworkInput *network, Prefix prefix, uint32_t *target);

// The first target that is routed as this one is. It may be itself.
uint32_t first_alike_target(const NetworkInput *network, uint32_t target);
