// Takes parts of a network out of service, once its file has been read and before anything is routed on it.
#pragma once

#include "common/network/risks.h"
#include "master/input/network_input.h"

// The cables go, and so do those of a bundle that is left with too few. A switch stays, with no links.
// Switches, ports and groups keep their numbers. The risks' probabilities are not read.
void take_down(NetworkInput *network, const Risk *risks, size_t count);

void drain_switches(NetworkInput *network, IndexList switches);

// Adds switches of another network, with their hosts, as ones that are down.
void add_missing_switches(NetworkInput *network, const Topology *other, IndexList switches);
