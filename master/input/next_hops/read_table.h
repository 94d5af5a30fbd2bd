// Reads a next-hop table from CSV, or from any other sheet.
#pragma once

#include "common/routing/next_hops.h"

// `graph` is the topology's, which gains the weights and any warnings. NULL on error.
NextHopTable *read_table(const char *path, Topology *topology, const RoutingGraph *graph, Error *error);

// The same, for text that decode_text() has prepared.
NextHopTable *read_table_text(const char *file, const char *text, Topology *topology,
                              const RoutingGraph *graph, Error *error);
