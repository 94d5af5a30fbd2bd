// What the two routers of samples share. Their amounts are shares of the total volume, so any unit fits a
// float.
#pragma once

#include "common/load/question.h"
#include "common/routing/igp_routes.h"

// A load is trusted to these, relatively: in general, and if it was routed in doubles. Real errors are at
// least a hundred times smaller.
#define SAMPLE_ROUNDING 1e-4
#define DOUBLE_ROUNDING 1e-11

// What is down in a scenario.
typedef struct {
  LinkState *state;
  IndexList stranding; // the switches whose own traffic does not count as lost
} DownParts;

// Amounts, by period and then by link, with a last one in each period for the traffic that is lost.
typedef double *SampleLoads;

// Likewise by period and then by exit.
typedef double *ExitLoads;

// Turns volumes into shares.
typedef struct {
  const LoadQuestion *question;
  long double total; // of the busiest period
  double *by_handle; // of the topology's numbers; 0 for those that are no volume
  double least;      // of those above 0
} VolumeShares;

VolumeShares shares_of(const LoadQuestion *question);
static inline void shares_release(VolumeShares *shares) { free(shares->by_handle); }

static inline double share_in_period(const VolumeShares *shares, size_t demand, size_t period) {
  return shares->by_handle[volume_in_period(shares->question, demand, period)];
}

// 1 where loads are compared, and infinite for a link that is left out.
long double compared_capacity(const LoadQuestion *question, LinkIndex member);

// Whether no demand's routes depend on areas, prefixes or BGP.
bool follows_scheme_alone(const LoadQuestion *question, RouteDetail detail);
