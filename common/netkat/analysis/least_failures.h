// The least bound on failures under which some packet is lost.
#pragma once

#include "common/netkat/model/parameters.h"

// NO_BOUND if there is none. It ignores the parameters' own bound, and also counts the switches with no
// route.
uint32_t find_least_lossy_bound(const RoutingGraph *graph, const ModelParameters *parameters,
                                size_t *unreachable_count);
