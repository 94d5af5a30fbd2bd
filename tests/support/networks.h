// Small networks for tests, with costs and shared-risk groups.
#pragma once

#include "common/network/risks.h"
#include "master/input/network/network.h"
#include "tests/support/random.h"
#include "tests/unit.h"

#include <assert.h>
#include <string.h>

// Tests add their own numbers to a topology that has been read.
static inline Rationals *open_table(const Topology *topology) {
  assert(topology);
  return (Rationals *)topology->rationals;
}

// Frees the rest. NULL gives NULL.
static inline Topology *take_topology(NetworkInput *network) {
  Topology *topology = network ? network->topology : NULL;
  if (network)
    network->topology = NULL;
  network_input_free(network);
  return topology;
}

static inline Topology *topology_load(const char *source, const char *cost, Error *error) {
  return take_topology(network_read(source, &(NetworkOptions){.cost = cost}, error));
}

static inline Topology *read_dot(const char *text) {
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), strlen(text) + 1};
  Error error = {0};
  Topology *topology = take_topology(network_from_content(
      "net.dot", &content, &(NetworkOptions){.cost = "km", .extras = WITH_RISKS}, &error));
  assert_non_null(topology);
  return topology;
}

// Some have more links at a switch than a word has bits, and some have lengths of several limbs.
static inline Topology *random_network(Random *random) {
  static const char *const costs[] = {"1", "2", "0", "1/3", "1e40"};
  uint32_t size = 2 + random_below(random, 12);
  uint32_t cost_count = 1 + random_below(random, LENGTH(costs));
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memory_stream(&text, &length);
  fputs("digraph {\n", out);
  for (uint32_t at = 0; at < size; at++)
    fprintf(out, "s%u\n", at);
  for (uint32_t left = one_in(random, 10) ? 70 * size : 2 * size; left; left--) {
    uint32_t from = random_below(random, size);
    fprintf(out, "s%u -> s%u [km=\"%s\", dir=%s, srlg=\"%s\"]\n", from,
            (from + 1 + random_below(random, size - 1)) % size, costs[random_below(random, cost_count)],
            one_in(random, 5) ? "forward" : "both", one_in(random, 4) ? "duct" : "");
  }
  fputs("}\n", out);
  close_memory_stream(out);
  Topology *topology = read_dot(text);
  free(text);
  return topology;
}

static inline Risks all_risks(const Topology *topology) {
  Rational half = rational_fraction(open_table(topology), 1, 2);
  return risks_of(topology, &(RiskParameters){.cable_fail = half, .switch_fail = half, .group_fail = &half});
}
