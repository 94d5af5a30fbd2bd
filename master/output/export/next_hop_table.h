// Writes a scheme as a next-hop table, which read_table() turns into the same routing.
#pragma once

#include "common/netkat/analysis/study.h"
#include "master/input/network_input.h"

// The study's one scheme, for each of its destinations. It is an error if a table cannot hold it.
bool write_table(const Study *study, NetworkInput *network, FILE *out, Error *error);
