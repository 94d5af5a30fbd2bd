// A topology and its next-hop table as the message pnk.Network. The input of every job on a network has one.
#pragma once

#include "common/routing/next_hops.h"
#include "common/wire/packing.h"

// The table may be NULL. The caller frees `data`.
ProtobufCBinaryData encode_network(const Topology *topology, const NextHopTable *table);

// It owns what it points to.
typedef struct {
  const Topology *topology;
  RoutingGraph *graph;
  NextHopTable *table;
} DecodedNetwork;

// The network starts zeroed, and the caller releases it on error too.
bool decode_network(ProtobufCBinaryData bytes, DecodedNetwork *network, Error *error);
void decoded_network_release(DecodedNetwork *network);
