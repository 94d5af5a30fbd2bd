// The answers by their definitions, from every scenario in turn and in exact numbers. A scenario is the set
// of risks that are down, as bits.
#pragma once

#include "tests/common/availability/connectivity/samples.h"

typedef struct {
  const Sample *sample;
  uint32_t *reached;   // by scenario and then by switch: the switches that it reaches, as bits
  Availability answer; // the mean, the maximum and each switch's mean
  Handles savings;     // by risk
} Enumeration;

Enumeration enumerate(const Sample *sample);
void enumeration_release(Enumeration *enumeration);

Rational enumerated_loss(const Enumeration *enumeration, SwitchIndex source, const Target *target);
bool is_minimal_cut(const Enumeration *enumeration, SwitchIndex source, const Target *target,
                    uint32_t scenario);
