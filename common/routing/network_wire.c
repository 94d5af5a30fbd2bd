#include "common/routing/network_wire.h"

#include "common/network/topology_wire.h"
#include "common/wire/packing.h"
#include "proto/topology.pb-c.h"

#include <string.h>

enum { HOP_DESTINATION, HOP_ARRIVES_FROM, HOP_TIER, HOP_LINK, HOP_WEIGHT, HOP_WIDTH };

// NO_SWITCH wraps round to 0, which takes one byte.
static void encode_table(const NextHopTable *table, Handles *words) {
  uint32_t *row = RESERVE(*words, HOP_WIDTH * table->hops.count);
  words->count = HOP_WIDTH * table->hops.count;
  FOR_EACH (hop, table->hops) {
    row[HOP_DESTINATION] = hop->destination + 1;
    row[HOP_ARRIVES_FROM] = hop->arrives_from + 1;
    row[HOP_TIER] = hop->tier;
    row[HOP_LINK] = hop->link;
    row[HOP_WEIGHT] = hop->weight;
    row += HOP_WIDTH;
  }
}

ProtobufCBinaryData encode_network(const Topology *topology, const NextHopTable *table) {
  Bytes bytes = {0}, out = {0};
  Handles next_hops = {0};
  topology_encode(topology, &bytes);
  if (table)
    encode_table(table, &next_hops);
  Pnk__Network message = PNK__NETWORK__INIT;
  message.topology = (ProtobufCBinaryData){bytes.count, bytes.items};
  message.has_table = table != NULL;
  LEND(message, next_hops, next_hops);
  pack_message(&message.base, &out);
  RELEASE(bytes);
  RELEASE(next_hops);
  return (ProtobufCBinaryData){out.count, out.items};
}

static bool decode_table(const Pnk__Network *message, const Topology *topology, NextHopTable **table) {
  NextHops hops = {0};
  RESERVE(hops, message->n_next_hops / HOP_WIDTH);
  for (size_t i = 0; i + HOP_WIDTH <= message->n_next_hops; i += HOP_WIDTH) {
    const uint32_t *row = message->next_hops + i;
    if (row[HOP_DESTINATION] > topology->switches.count || row[HOP_ARRIVES_FROM] > topology->switches.count ||
        row[HOP_LINK] >= topology->links.count || row[HOP_WEIGHT] >= rationals_count(topology->rationals))
      break;
    PUSH(hops, {row[HOP_DESTINATION] - 1, row[HOP_ARRIVES_FROM] - 1, row[HOP_TIER], row[HOP_LINK],
                row[HOP_WEIGHT]});
  }
  bool is_whole = HOP_WIDTH * hops.count == message->n_next_hops;
  *table = next_hop_table_new(topology, &hops, NULL);
  return is_whole;
}

bool decode_network(ProtobufCBinaryData bytes, DecodedNetwork *network, Error *error) {
  Arena arena = {0};
  const Pnk__Network *message =
      unpack_message(&pnk__network__descriptor, bytes.data, bytes.len, &arena, error);
  network->topology = message ? topology_decode(message->topology.data, message->topology.len, error) : NULL;
  bool is_valid = network->topology &&
                  (!message->has_table || decode_table(message, network->topology, &network->table) ||
                   malformed(error, "next hops that do not fit their topology"));
  arena_release(&arena);
  network->graph = is_valid ? routing_graph_new(network->topology) : NULL;
  return is_valid;
}

void decoded_network_release(DecodedNetwork *network) {
  next_hop_table_free(network->table);
  routing_graph_free(network->graph);
  topology_free(network->topology);
}
