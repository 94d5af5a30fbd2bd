// A router's database: whatever loads must be sound, cross the wire, and give the same routes after a failure
// whether they are repaired, traced or found anew.
#include "common/network/topology_wire.h"
#include "common/routing/igp_routes.h"
#include "master/input/network/network.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_TRIED = 6 };

static void require_same_hops(const Routes *a, const Routes *b, SwitchIndex at, const char *claim) {
  require(limbs_equal(hop_words(a, at), hop_words(b, at), hop_word_count(a, at)), claim);
}

static void fail_each(LinkState *state, uint32_t target) {
  const Protocol *protocol = scheme_named(DEFAULT_SCHEME)->protocol;
  Routes repaired = routes_to_target(state, protocol, &target),
         traced = routes_to_target(state, protocol, &target);
  Handles support = {0};
  for (RiskIndex risk = 0; risk < state->risks->count && risk < MOST_TRIED; risk++) {
    link_state_fail(state, risk);
    routes_update(&repaired);
    Routes anew = routes_to_target(state, protocol, &target);
    for (SwitchIndex at = 0; at < repaired.topology->switches.count; at++) {
      require_same_hops(&repaired, &anew, at, "repaired routes are those that are found anew");
      if (traced.protocol->trace) {
        traced.protocol->trace(&traced, at, &support);
        if (!traced.has_cycle) // which only a trace keeps
          require_same_hops(&traced, &anew, at, "traced routes are those that are found anew");
      }
    }
    routes_release(&anew);
  }
  while (event_count(state))
    link_state_restore(state);
  RELEASE(support);
  routes_release(&repaired);
  routes_release(&traced);
}

static void route(const Topology *topology, Rational fail) {
  RoutingGraph *graph = routing_graph_new(topology);
  Risks risks = risks_of(topology, &(RiskParameters){.cable_fail = fail});
  LinkState *state = link_state_new(graph, &risks);
  for (uint32_t target = 0; target < count_possible_targets(topology); target++)
    if (target < MOST_TRIED || target >= topology->switches.count)
      fail_each(state, target);
  link_state_free(state);
  risks_release(&risks);
  routing_graph_free(graph);
}

// The seeds announce some of these.
static void add_prefixes(NetworkInput *network) {
  static const char *const NAMES[] = {"0.0.0.0/0", "10.0.0.1", "10.0.1.1",
                                      "192.0.2.1", "10.9.0.1", "1.1.1.1"};
  for (size_t i = 0; i < LENGTH(NAMES); i++) {
    Prefix prefix;
    parse_prefix(NAMES[i], strlen(NAMES[i]), &prefix);
    add_prefix_target(network, prefix, &(uint32_t){0});
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes content = copy_input(data, size), message = {0};
  Error error = {0};
  NetworkInput *network =
      network_from_content("input.txt", &content, &(NetworkOptions){.extras = WITH_RISKS}, &error);
  if (judged(network, &error) && network->topology->igp) {
    add_prefixes(network);
    Rational half = rational_fraction(network->rationals, 1, 2);
    topology_encode(network->topology, &message);
    Topology *received = topology_decode(message.items, message.count, &error);
    require(received, error.message);
    route(received, half);
    topology_free(received);
  }
  RELEASE(message);
  network_input_free(network);
  return 0;
}
