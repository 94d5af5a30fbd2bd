// Where packets enter.
#pragma once

#include "common/fdd/action.h"
#include "common/routing/atoms.h"

uint32_t ingress_count(const Topology *topology, SwitchIndex destination, SwitchIndex at);
uint64_t total_ingress_count(const Topology *topology, SwitchIndex destination);

// `index` is below the switch's ingress count.
uint32_t ingress_port(const Topology *topology, SwitchIndex at, uint32_t index);

// Holds for the packets at an ingress.
Program ingress_predicate(Programs *programs, const Topology *topology, SwitchIndex destination);

// One block, which the caller frees, with a packet for each ingress.
Bindings *ingress_packets(const Topology *topology, SwitchIndex destination);
