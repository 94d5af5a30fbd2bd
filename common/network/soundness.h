#pragma once

#include "common/network/topology.h"

// Which promise of topology.h this topology breaks, or NULL: an index out of range, an order, or a number
// that is no probability. Code that is given a sound topology need check none of these.
const char *topology_flaw(const Topology *topology);
