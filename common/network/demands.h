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

// The demands at one time.
typedef struct {
  char *name; // NULL if the demands have no times
  Demands demands;
} Period;

typedef VECTOR(Period) Periods;
void periods_release(Periods *periods);

// Each pair that some period has, with its mean volume over all periods. The periods must be normalised, and
// so is the result.
// A single period gives up its demands for it, since they may be many.
Demands mean_demands(Periods *periods, const Topology *topology, Rationals *table);

// By pair of that result and then by period: its volume, which may be 0.
Handles volumes_by_period(const Periods *periods, const Demands *pairs);
