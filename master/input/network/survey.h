// A look at a network as a whole, once it is read.
#pragma once

#include "master/input/network_input.h"

typedef struct {
  size_t count;
  SwitchIndex in_largest, in_smallest; // a switch of each
  size_t smallest_size;
} Parts;

// The sets of switches that links join, in either direction.
Parts find_parts(const Topology *topology);

// A link and its reverse count once, and each member of a bundle counts.
size_t count_cables(const Topology *topology);

// These add to the network's warnings: if it is in parts, and if only some of its cables have a chance of
// failure.
void warn_of_parts(NetworkInput *network);
void warn_of_missing_figures(NetworkInput *network);
