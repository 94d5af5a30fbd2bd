// A cell such as "duct1, bridge" or "[1, 2]" lists groups, but "Duct 7, north" may be one. Only the sheet of
// groups can tell.
#pragma once

#include "master/input/network_input.h"

// Replaces each of the network's groups that is a list by those that it lists. What `known` has stays whole.
void split_group_lists(NetworkInput *network, const Interner *known);
