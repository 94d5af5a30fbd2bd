// The earlier names of master/drawing/drawing.h, until `analyze` has moved to it.
#pragma once

#include "master/drawing/drawing.h"

#define drawing_format_is_known drawing_is_possible

static inline bool draw_network(const Topology *topology, SwitchIndex destination, const long double *losses,
                                const char *title, const char *path, Error *error) {
  return write_drawing(&(Drawing){topology, title, "loss of packets that enter", &destination, 1,
                                  .switch_losses = losses},
                       path, error);
}
