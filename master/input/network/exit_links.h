// Adds the exits to a network's cabling.
#pragma once

#include "master/input/listed_exits.h"

// Takes over `bgp`, of which it fills in the exits.
bool add_exit_links(NetworkInput *network, const ExitTable *table, Bgp *bgp, Error *error);

// In the unit that the network's capacities have, or any if it has none.
bool set_exit_capacity(NetworkInput *network, ExitIndex exit, Quantity capacity, Error *error);
void set_exit_fail(NetworkInput *network, ExitIndex exit, Rational fail);

// NO_EXIT if none has that name.
ExitIndex exit_named(const Topology *topology, const char *name);

// An error that suggests the nearest.
bool refuse_exit_name(const Topology *topology, const char *name, Error *error);
