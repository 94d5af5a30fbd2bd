// Writes a topology as a link list, with a row for each cable and only the columns that some row needs.
#pragma once

#include "master/input/network/network.h"

// What the topology has that a link list cannot hold, such as "hosts", or NULL.
const char *lack_of_link_list(const Topology *topology);

// With `only_costs` it is a sheet for --with, and so any topology will do.
void topology_write_link_list(const Topology *topology, WrittenLengths lengths, bool only_costs, FILE *out);
