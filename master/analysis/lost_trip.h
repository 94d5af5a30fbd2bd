// An example of how a packet gets lost, to go with a verdict that the compiler has reached.
#pragma once

#include "common/routing/parameters.h"
#include "master/report/document.h"

// A lost trip of as few hops as any, and how many links are down along it. NULL if no packet is lost.
Json *find_lost_trip(const Topology *topology, const ModelParameters *parameters, uint64_t *failures);
