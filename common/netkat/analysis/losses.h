// The numbers behind every answer about a network: how likely each switch's packets are to be lost.
#pragma once

#include "common/netkat/analysis/engine.h"
#include "common/netkat/analysis/number.h"

#define NO_HORIZON UINT32_MAX

// No link leaves from an ingress port, so a switch treats all of its own alike.
typedef struct {
  SwitchIndex at;
  uint32_t ingress_count;
  Number loss, delivery; // both, since a float cannot hold the complement of a tiny number
} SwitchLoss;

typedef VECTOR(SwitchLoss) SwitchLosses;

// Of a packet from an ingress that is drawn uniformly.
typedef struct {
  bool has_mean;         // false if no packet is delivered
  Number mean;           // given that it is delivered
  VECTOR(Number) within; // item i: the probability of delivery within i+1 hops
} HopCounts;

typedef struct {
  SwitchLosses switches; // those that have an ingress, rising
  size_t unreachable_count;
  HopCounts hops; // zero with NO_HORIZON
} Losses;

typedef struct {
  const RoutingGraph *graph;
  const ModelParameters *parameters;
  Precision precision;
  uint32_t horizon;
} LossQuestion;

// Fills in `losses`, which starts zeroed, and which the caller releases on error too. Fractions go into the
// arena.
bool find_losses(Engine *engine, LossQuestion question, Losses *losses, Arena *arena, Error *error);

static inline void losses_release(Losses *losses) {
  RELEASE(losses->switches);
  RELEASE(losses->hops.within);
}
