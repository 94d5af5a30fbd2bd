// A scheme as the protobuf message pnk.Scheme, with its next-hop table if it has one.
#pragma once

#include "common/routing/next_hops.h"

// Appends to `out`. A table's weights are known by their handles, so the topology must travel too.
void encode_scheme(const Scheme *scheme, Bytes *out);

// NULL on error. A table is left in `table`, which the caller frees, on error too.
const Scheme *decode_scheme(const uint8_t *bytes, size_t size, const Topology *topology, NextHopTable **table,
                            Error *error);
