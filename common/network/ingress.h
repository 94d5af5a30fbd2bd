// Where packets enter.
#pragma once

#include "common/network/targets.h"

// Which packets a question is about.
typedef struct {
  SwitchSet to;    // any of these delivers, and none has an ingress
  SwitchSet from;  // only these have ingresses; if empty, every switch may
  uint32_t prefix; // the one that `to` own, or NO_PREFIX
} Traffic;

uint32_t ingress_count(const Topology *topology, Traffic traffic, SwitchIndex at);

// Takes time in the sizes of the two sets.
uint64_t total_ingress_count(const Topology *topology, Traffic traffic);

// `index` is below the switch's ingress count.
uint32_t ingress_port(const Topology *topology, SwitchIndex at, uint32_t index);
