// Traffic is stranded if its source is down, or every switch of its target. No routing could save it, so
// --transit-only does not count it as lost.
#pragma once

#include "common/load/flows.h"

// The amounts for the switches that were last down, which most scenarios share with the one before.
typedef struct {
  Handles down, next_down;
  mpz_t scale;          // 0 until the first use
  VECTOR(Limb) amounts; // by period
} Stranded;

void stranded_init(Stranded *stranded);
void stranded_release(Stranded *stranded);

// Replaces `down` by the switches that are down in a scenario, rising.
void list_down_switches(const LoadQuestion *question, IndexList scenario, Handles *down);

bool is_target_down(const Topology *topology, uint32_t target, IndexList down);

// As find_busiest(), for the traffic that counts as lost in the scenario.
const Limb *find_most_lost(Stranded *stranded, const Flows *flows, const Limb *before,
                           const LoadDifference *difference, IndexList scenario, uint32_t *period);
