// The packets that enter a network, in the terms of its model.
#pragma once

#include "common/netkat/fdd/action.h"
#include "common/netkat/lang/program.h"
#include "common/network/ingress.h"

// Holds for the packets at an ingress.
Program ingress_predicate(Programs *programs, const Topology *topology, Traffic traffic);

// One block, which the caller frees, with a packet for each ingress.
Bindings *ingress_packets(const Topology *topology, Traffic traffic);
