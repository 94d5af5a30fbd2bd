#include "common/routing/scheme_wire.h"

#include "common/wire/packing.h"
#include "proto/sweep.pb-c.h"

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

void encode_scheme(const Scheme *scheme, Bytes *out) {
  Handles next_hops = {0};
  if (scheme->table)
    encode_table(scheme->table, &next_hops);
  Pnk__Scheme message = PNK__SCHEME__INIT;
  message.name = (char *)scheme->name;
  LEND(message, next_hops, next_hops);
  pack_message(&message.base, out);
  RELEASE(next_hops);
}

static bool decode_table(const Pnk__Scheme *message, const Topology *topology, NextHopTable **table) {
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
  *table = next_hop_table_new(topology, &hops);
  return is_whole;
}

const Scheme *decode_scheme(const uint8_t *bytes, size_t size, const Topology *topology, NextHopTable **table,
                            Error *error) {
  Arena arena = {0};
  const Pnk__Scheme *message = unpack_message(&pnk__scheme__descriptor, bytes, size, &arena, error);
  const Scheme *scheme = message ? scheme_named(message->name) : NULL;
  if (message && strcmp(message->name, TABLE_SCHEME) == 0 && decode_table(message, topology, table))
    scheme = &(*table)->scheme;
  if (!scheme)
    malformed(error, "the description of the scheme is malformed");
  arena_release(&arena);
  return scheme;
}
