// How likely a packet is to arrive: the answer of `analyze`.
#pragma once

#include "common/netkat/analysis/losses.h"

typedef struct {
  Losses losses;                   // its switches are worst first, or none unless they were asked for
  Number mean_loss, mean_delivery; // over the ingresses
  SwitchLoss worst;
} Delivery;

// The traffic has an ingress. The caller releases `losses`, on error too. Fractions go into the arena.
bool find_delivery(Engine *engine, LossQuestion question, bool lists_switches, Delivery *delivery,
                   Arena *arena, Error *error);

static inline bool always_delivers(const Delivery *delivery) { return number_is_zero(delivery->worst.loss); }
