// A picture of an analysis: the network, laid out by Graphviz, with each switch shaded by its loss.
#pragma once

#include "common/network/topology.h"

// Whether the path ends in .svg, .png or .dot. Lets a command refuse before it does any work.
bool drawing_format_is_known(const char *path, Error *error);

// `loss_by_switch` is negative where the switch has no ingress. The file is replaced whole or not at all.
bool draw_network(const Topology *topology, SwitchIndex destination, const long double *loss_by_switch,
                  const char *title, const char *path, Error *error);
