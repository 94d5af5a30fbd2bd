// Traffic between pairs of switches.
#pragma once

#include "common/network/topology.h"

typedef struct {
  SwitchIndex source, target;
  Rational volume;
} Demand;

typedef VECTOR(Demand) Demands;

// Sorts by target and then by source, adds up the volumes of each pair, and drops those of 0.
void demands_normalise(Demands *demands, const Topology *topology, Rationals *table);

// How many switches receive traffic. The demands must be normalised.
size_t count_targets(const Demands *demands);
