// Each generator adds its switches in order, and each switch's links by rising port, so nothing is sorted.
#include "master/input/network/generators.h"

#include "common/base/numeral.h"

#include <string.h>

enum { MOST_PODS = 256, MOST_DIAMONDS = MOST_NODES / 4 - 1, NAME_SIZE = 12 };

static void reserve(Topology *topology, size_t switches, size_t links, size_t hosts) {
  RESERVE(topology->switches, switches);
  RESERVE(topology->first_link, switches + 1);
  RESERVE(topology->first_host_port, switches + 1);
  RESERVE(topology->links, links);
  RESERVE(topology->host_ports, hosts);
}

static void mark_boundary(Topology *topology) {
  PUSH(topology->first_link, (uint32_t)topology->links.count);
  PUSH(topology->first_host_port, (uint32_t)topology->host_ports.count);
}

// Spells the number itself: snprintf would take most of a long chain's time.
static void add_switch(Topology *topology, char letter, size_t number, Level level) {
  char name[NAME_SIZE];
  char *start = name + NAME_SIZE;
  do
    *--start = (char)('0' + number % 10);
  while (number /= 10);
  *--start = letter;
  const char *id = arena_copy_text(&topology->names, start, (size_t)(name + NAME_SIZE - start));
  PUSH(topology->switches, (Switch){id, id, level, 0});
  mark_boundary(topology);
}

static void add_host(Topology *topology, uint32_t port) {
  PUSH(topology->host_ports, (HostPort){port, (uint32_t)topology->host_ports.count});
}

static Link *add_link(Topology *topology, uint32_t from_port, SwitchIndex to, uint32_t to_port) {
  PUSH(topology->links, (Link){to, from_port, to_port, NO_RATIONAL, RATIONAL_ONE, 0});
  return &LAST(topology->links);
}

typedef struct {
  Topology *topology;
  uint32_t half;
  SwitchIndex first_aggregation, first_core;
  bool alternates; // odd pods are of type B
} FatTree;

static uint32_t pod_type(const FatTree *tree, uint32_t pod) { return tree->alternates ? pod % 2 : 0; }

static void add_edge_switch(const FatTree *tree, uint32_t pod, uint32_t position) {
  for (uint32_t i = 0; i < tree->half; i++) {
    add_host(tree->topology, i + 1);
    add_link(tree->topology, tree->half + i + 1, tree->first_aggregation + pod * tree->half + i,
             position + 1);
  }
}

static void add_aggregation_switch(const FatTree *tree, uint32_t pod, uint32_t position) {
  uint32_t half = tree->half;
  uint32_t type = pod_type(tree, pod);
  for (uint32_t i = 0; i < half; i++)
    add_link(tree->topology, i + 1, pod * half + i, half + position + 1);
  for (uint32_t i = 0; i < half; i++) {
    uint32_t core = type ? position + i * half : position * half + i;
    add_link(tree->topology, half + i + 1, tree->first_core + core, pod + 1)->abtype = type;
  }
}

static void add_core_switch(const FatTree *tree, uint32_t row, uint32_t column) {
  for (uint32_t pod = 0; pod < 2 * tree->half; pod++) {
    uint32_t type = pod_type(tree, pod);
    SwitchIndex below = tree->first_aggregation + pod * tree->half + (type ? column : row);
    add_link(tree->topology, pod + 1, below, tree->half + (type ? row : column) + 1)->abtype = type;
  }
}

static void add_layer(const FatTree *tree, Level level, uint32_t groups,
                      void (*add_links)(const FatTree *, uint32_t, uint32_t)) {
  for (uint32_t group = 0; group < groups; group++)
    for (uint32_t position = 0; position < tree->half; position++) {
      add_switch(tree->topology, 's', tree->topology->switches.count + 1, level);
      add_links(tree, group, position);
    }
}

static bool generate_fattree(Topology *topology, uint64_t size, bool alternates, Error *error) {
  if (size % 2 || !size)
    return bad_input(error, "the number of pods must be even, and at least 2");
  if (size > MOST_PODS)
    return bad_input(error, "the number of pods is above the limit of %d", MOST_PODS);
  uint32_t pods = (uint32_t)size;
  uint32_t half = pods / 2;
  FatTree tree = {topology, half, pods * half, 2 * pods * half, alternates};
  reserve(topology, size * size * 5 / 4, size * size * size, size * size * size / 4);
  add_layer(&tree, LEVEL_EDGE, pods, add_edge_switch);
  add_layer(&tree, LEVEL_AGGREGATION, pods, add_aggregation_switch);
  add_layer(&tree, LEVEL_CORE, half, add_core_switch);
  return true;
}

// Port 1 of the first switch leads back, and port 3 of the last leads on.
static void add_diamond(Topology *topology, bool is_last, Rational fail) {
  SwitchIndex first = (SwitchIndex)topology->switches.count;
  add_switch(topology, 'S', first, LEVEL_NONE);
  if (first)
    add_link(topology, 1, first - 1, 3);
  else
    add_host(topology, 1);
  add_link(topology, 2, first + 1, 1);
  add_link(topology, 3, first + 2, 1);
  for (uint32_t side = 1; side <= 2; side++) {
    add_switch(topology, 'S', first + side, LEVEL_NONE);
    add_link(topology, 1, first, side + 1);
    add_link(topology, 2, first + 3, side)->fail = side == 2 ? fail : NO_RATIONAL;
  }
  add_switch(topology, 'S', first + 3, LEVEL_NONE);
  add_link(topology, 1, first + 1, 2);
  add_link(topology, 2, first + 2, 2);
  if (!is_last)
    add_link(topology, 3, first + 4, 1);
}

static bool generate_chain(NetworkInput *network, uint64_t diamonds, Error *error) {
  Topology *topology = network->topology;
  if (!diamonds)
    return bad_input(error, "a chain needs at least one diamond");
  if (diamonds > MOST_DIAMONDS)
    return bad_input(error, "the chain is above the limit of %d nodes", MOST_NODES);
  reserve(topology, 4 * diamonds, 10 * diamonds, 1);
  Rational fail = rational_fraction(network->rationals, 1, 1000);
  for (uint64_t i = 1; i <= diamonds; i++)
    add_diamond(topology, i == diamonds, fail);
  topology->destination = (SwitchIndex)topology->switches.count - 1;
  return true;
}

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool names_generator(const char *source) {
  return starts_with(source, "fattree:") || starts_with(source, "abfattree:") ||
         starts_with(source, "chain:");
}

bool generate_topology(NetworkInput *network, const char *source, Error *error) {
  Topology *topology = network->topology;
  const char *argument = strchr(source, ':') + 1;
  uint64_t size;
  bool done =
      read_natural(argument, strlen(argument), &size, error) &&
      (starts_with(source, "chain") ? generate_chain(network, size, error)
                                    : generate_fattree(topology, size, starts_with(source, "ab"), error));
  mark_boundary(topology);
  topology->has_hosts = true;
  network->has_abtypes = !starts_with(source, "chain");
  return done || error_prefix(error, "%s: ", source);
}

const char *generator_hint(const char *source) {
  return strpbrk(source, "./") || strcmp(source, "-") == 0
             ? ""
             : "; the built-in networks are fattree:P, abfattree:P and chain:K";
}
