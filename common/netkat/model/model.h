// The whole program that says what a network does, for printing, comparing and exporting. It holds flags,
// coins, picks and wiring, and no computed probability.
#pragma once

#include "common/netkat/lang/program.h"
#include "common/netkat/model/port_choice.h"

typedef struct {
  Program count_failure; // SKIP where there is no bound
  VECTOR(PortChoice) distinct;
} PortChoices;

typedef struct {
  Program ingress, hop, main, teleport;
  PortChoices choices;
  size_t unreachable_count; // switches with no path to the destination
} Model;

// `programs` is new, or holds only other models of this topology.
Model build_model(Programs *programs, const RoutingGraph *graph, const ModelParameters *parameters);
void model_release(Model *model);
