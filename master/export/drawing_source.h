// What a drawing shows, as DOT text that is not yet laid out.
#pragma once

#include "common/network/topology.h"

typedef struct {
  const Topology *topology;
  SwitchIndex destination;
  const long double *loss_by_switch; // negative where the switch has no ingress
  const char *title;
} Drawing;

void write_drawing_source(const Drawing *drawing, FILE *out);
