// The values of a topology's attributes, as its files spell them. The caller frees each.
#pragma once

#include "master/input/network/network.h"

char *cost_text(const Topology *cabling, SwitchIndex from, LinkIndex link);
char *length_text(const Topology *cabling, LinkIndex link, const char *unit);

// With the largest prefix that leaves it whole. NULL if the link has none.
char *capacity_text(const Topology *cabling, LinkIndex link);

// `duct1;bridge`, for a link or a switch. NULL if it is in no group.
char *groups_text(const Topology *cabling, const SrlgMembers *members, uint32_t member);

// An attribute that is the capacity needs no second place as the cost.
WrittenLengths without_capacity(const Topology *cabling, WrittenLengths lengths);
