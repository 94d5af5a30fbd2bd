// Traffic between pairs of switches.
#pragma once

#include "common/network/bundles.h"

typedef struct {
  SwitchIndex source;
  uint32_t target; // a switch; or, numbered after the switches, one of the topology's anycasts
  Rational volume;
} Demand;

typedef VECTOR(Demand) Demands;

static inline size_t count_possible_targets(const Topology *topology) {
  return topology->switches.count + count_lists(&cabling_of(topology)->anycasts);
}

// The nearest of them takes the traffic. It may borrow `target`.
static inline SwitchSet switches_of_target(const Topology *topology, const uint32_t *target) {
  uint32_t switch_count = (uint32_t)topology->switches.count;
  return *target < switch_count ? only_switch(target)
                                : index_list(&cabling_of(topology)->anycasts, *target - switch_count);
}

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
