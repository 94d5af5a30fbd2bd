// How many failures a routing survives: the answer of `resilience`.
#pragma once

#include "common/netkat/analysis/engine.h"
#include "common/netkat/analysis/lost_trip.h"

typedef struct {
  uint32_t least_lossy_bound; // NO_BOUND if packets arrive under every bound
  size_t unreachable_count;
  LostTrip witness; // under that bound; it has no hops if no packet is ever lost
} Resilience;

// Ignores the parameters' bound. The caller releases the witness, on error too.
bool find_resilience(Engine *engine, const RoutingGraph *graph, const ModelParameters *parameters,
                     Resilience *resilience, Error *error);
