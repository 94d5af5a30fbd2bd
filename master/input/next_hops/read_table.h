// Reads a next-hop table from CSV, or from any other sheet.
#pragma once

#include "common/routing/next_hops.h"
#include "master/input/network_input.h"

// The network has its graph, and gains the weights and any warnings. NULL on error.
NextHopTable *read_table(const char *path, NetworkInput *network, Error *error);

// The same, for text that decode_text() has prepared.
NextHopTable *read_table_text(const SheetText *text, NetworkInput *network, Error *error);
