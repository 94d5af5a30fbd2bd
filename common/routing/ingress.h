// Where packets enter.
#pragma once

#include "common/fdd/action.h"
#include "common/routing/atoms.h"
#include "common/routing/switch_set.h"

// Which packets a question is about.
typedef struct {
  SwitchSet to;   // any of these delivers, and none has an ingress
  SwitchSet from; // only these have ingresses; if empty, every switch may
} Traffic;

uint32_t ingress_count(const Topology *topology, Traffic traffic, SwitchIndex at);

// Takes time in the sizes of the two sets.
uint64_t total_ingress_count(const Topology *topology, Traffic traffic);

// `index` is below the switch's ingress count.
uint32_t ingress_port(const Topology *topology, SwitchIndex at, uint32_t index);

// Holds for the packets at an ingress.
Program ingress_predicate(Programs *programs, const Topology *topology, Traffic traffic);

// One block, which the caller frees, with a packet for each ingress.
Bindings *ingress_packets(const Topology *topology, Traffic traffic);
