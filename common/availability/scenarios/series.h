// Risks in series. Where switches with just two cables form a line, the failure of any cable or switch in it
// does the same to recomputed routes that start and end elsewhere, so a search need try only one of them:
//
//   = a - b - c - d =    `a -- b`, `switch b`, `b -- c`, `switch c` and `c -- d` are one series
#pragma once

#include "common/network/graph.h"
#include "common/network/risks.h"
#include "common/network/topology.h"

// A series goes by the number of one of its switches. What is in none has NO_SWITCH.
typedef struct {
  SwitchIndex *of_switch, *of_risk;
} Series;

// No series runs through a switch of the target.
Series find_series(const RoutingGraph *graph, const Risks *risks, SwitchSet target);
void series_release(Series *series);

// Whether the two risks do the same to a packet from this source.
static inline bool are_in_series(const Series *series, SwitchIndex source, RiskIndex a, RiskIndex b) {
  SwitchIndex line = series->of_risk[a];
  return line == series->of_risk[b] && line != NO_SWITCH && line != series->of_switch[source];
}
