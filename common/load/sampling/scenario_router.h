// From a scenario to the four numbers that are kept of it.
#pragma once

#include "common/base/memo.h"
#include "common/load/sampling/lane_router.h"

// The upper half of a double that is not negative: six digits, over its whole range. They order as numbers
// do.
typedef uint32_t ShortDouble;

static inline ShortDouble shorten_double(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return (ShortDouble)((bits + (1U << 31)) >> 32);
}

static inline double lengthen_double(ShortDouble value) {
  double whole;
  memcpy(&whole, &(uint64_t){(uint64_t)value << 32}, sizeof whole);
  return whole;
}

// Each is the worst over the periods.
typedef struct {
  ShortDouble fullness; // the utilisation of the fullest link, or its load if there are no capacities
  LinkIndex link;       // that one, of the cabling; NO_LINK if no link carries anything
  ShortDouble lost;     // a share of the total volume
  uint32_t is_overloaded;
} SampleOutcome;

typedef struct {
  VolumeShares shares;
  RoutingGraph *graph;
  LinkState *state;
  LaneRouter *lanes; // NULL if the question does not suit them
  bool has_decoys;   // traffic that has no route may follow a shorter match, which the lanes do not show
  double *fullness_of_all; // by link of the cabling: its fullness if it carried the total volume
  double limit;            // of fullness; infinite without capacities
  SampleLoads loads;
  ExitLoads exit_loads;
  Handles stranding;
  Memo remembered; // scenarios of a few risks, which come again and again
  VECTOR(SampleOutcome) outcomes;
} ScenarioRouter;

// An error if the volumes and capacities are beyond the range of doubles.
bool check_range_of_samples(const VolumeShares *shares, Error *error);

// Borrows the question. With no kernel, it routes one destination at a time.
ScenarioRouter *scenario_router_new(const LoadQuestion *question, const LaneKernel *kernel);
void scenario_router_free(ScenarioRouter *router);

// The scenario's risks rise.
SampleOutcome outcome_of(ScenarioRouter *router, IndexList scenario);
