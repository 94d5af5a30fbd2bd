// Traffic between pairs of switches.
#pragma once

#include "common/network/targets.h"

typedef struct {
  SwitchIndex source;
  uint32_t target;
  Rational volume;
} Demand;

typedef VECTOR(Demand) Demands;

// Where the demands end that have the same target as this one. They must be normalised.
size_t end_of_target(const Demands *demands, size_t first);

// Sorts by target and then by source, adds up the volumes of each pair, and drops those of 0.
void demands_normalise(Demands *demands, const Topology *topology, Rationals *table);

// How many targets receive traffic. The demands must be normalised.
size_t count_targets(const Demands *demands);

// A row of a list that has names, service levels or bounds on length. Rows for one pair stay apart.
typedef struct {
  Demand demand;    // the volume may be 0
  Rational allowed; // the unavailability that its `sla` leaves room for, or NO_RATIONAL
  Rational within;  // NO_RATIONAL if it has no bound of its own
  const char *name; // or NULL
  uint32_t prefix;  // the one that the row names, where the target stands for all that are routed alike
} CustomerRow;

typedef VECTOR(CustomerRow) CustomerRows;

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
