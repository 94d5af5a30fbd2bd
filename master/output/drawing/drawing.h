// A picture of a result: the network, laid out by Graphviz, with its switches or its links in colour.
#pragma once

#include "common/network/topology.h"

// Give `switch_losses` or `link_values`, and not both.
typedef struct {
  const Topology *topology;
  const char *title;
  const char *legend; // what the colours measure, such as "loss of packets that enter"

  const SwitchIndex *destinations; // marked, and not shaded; there may be none
  size_t destination_count;

  // Probabilities by switch, on a logarithmic scale. Negative where the switch has no ingress.
  const long double *switch_losses;

  // By index in the topology's links, on a linear scale; negative where a link has none. A link and its
  // way back are one line, which shows the larger value.
  const long double *link_values; // negative where a link has none
  bool is_utilisation;            // then 1 is shown as 100%
  long double limit;              // the utilisation above which a link is shown as overloaded; 0 stands for 1
} Drawing;

// Whether the path ends in .svg, .png or .dot, and Graphviz is installed. Lets a command refuse before it
// does any work.
bool drawing_is_possible(const char *path, Error *error);

// The file is replaced whole or not at all.
bool write_drawing(const Drawing *drawing, const char *path, Error *error);

// The same for DOT text that names its own layout engine.
bool write_picture(const char *source, const char *path, Error *error);
