// A next-hop table for a small network: whatever loads must be sound, and survive the wire.
#include "common/base/input.h"
#include "common/routing/network_wire.h"
#include "common/routing/protocol.h"
#include "master/input/network/network.h"
#include "master/input/next_hops/read_table.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void require_sound_tiers(const Scheme *scheme, Junction junction) {
  const uint32_t *first = junction.routes->topology->first_link.items;
  Tiers tiers = {0};
  find_tiers(scheme, junction, &tiers);
  uint32_t tier = 0;
  FOR_EACH (choice, tiers.choices) {
    require(choice->link >= first[junction.here] && choice->link < first[junction.here + 1],
            "a choice is a link of its switch");
    require(choice->tier == tier || choice->tier == ++tier, "tiers have no gaps");
    require(choice->weight != RATIONAL_ZERO && choice->weight != NO_RATIONAL, "weights are positive");
  }
  RELEASE(tiers.choices);
}

static void require_soundness(const NextHopTable *table, const RoutingGraph *graph) {
  Routes routes = {0};
  find_intact_routes(&routes, graph, &SHORTEST_PATHS, only_switch(&graph->topology->destination), NO_PREFIX);
  for (SwitchIndex at = 0; at < graph->topology->switches.count; at++) {
    require_sound_tiers(&table->scheme, (Junction){&routes, at, NO_SWITCH, false});
    FOR_EACH_ARRIVAL (arrival, graph, at)
      require_sound_tiers(&table->scheme, (Junction){&routes, at, arrival->from, false});
  }
  routes_release(&routes);
}

static void require_round_trip(const NextHopTable *table, const Topology *topology) {
  ProtobufCBinaryData bytes = encode_network(topology, table);
  DecodedNetwork copy = {0};
  require(decode_network(bytes, &copy, &(Error){0}) && copy.table->hops.count == table->hops.count &&
              memcmp(copy.table->hops.items, table->hops.items, table->hops.count * sizeof(NextHop)) == 0,
          "a table is the same after the wire");
  decoded_network_release(&copy);
  free(bytes.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Error error = {0};
  NetworkInput *network = network_read("fattree:2", &(NetworkOptions){0}, &error);
  network->graph = routing_graph_new(network->topology);
  Bytes content = copy_input(data, size);
  NextHopTable *table =
      decode_text("table.csv", &content, &error)
          ? read_table_text(&(SheetText){.file = "table.csv", .text = (const char *)content.items}, network,
                            &error)
          : NULL;
  if (judged(table, &error)) {
    require_soundness(table, network->graph);
    require_round_trip(table, network->topology);
  }
  next_hop_table_free(table);
  RELEASE(content);
  network_input_free(network);
  return 0;
}
