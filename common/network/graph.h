// What every search for shortest paths in one topology needs: the links into each switch, and the links'
// costs as whole numbers. It is built once, and only read afterwards.
#pragma once

#include "common/base/limbs.h"
#include "common/network/topology.h"

#define FOR_EACH_ARRIVAL(arrival, graph, at)                                                                 \
  for (const Arrival *(arrival) = (graph)->arrivals + (graph)->first_arrival[at];                            \
       (arrival) < (graph)->arrivals + (graph)->first_arrival[(at) + 1]; (arrival)++)

// A link, seen from the switch that it leads to.
typedef struct {
  SwitchIndex from;
  uint32_t link;
} Arrival;

typedef struct {
  const Topology *topology;
  Arrival *arrivals; // those at switch s are [first_arrival[s], first_arrival[s+1]), by rising link
  uint32_t *first_arrival;
  size_t own_fail_count, reliable_count; // links that have a `fail` of their own; those of them where it is 0
  bool *is_drained;                      // by switch; NULL if none is

  // A set of links is an array of words, with a bit for each. Those of switch s start at first_word[s].
  uint32_t *first_word;
  bool has_narrow_switches; // none has more links than a word has bits, so first_word[s] is s

  // A link's length is its cost times `scale`, which makes all of them whole: 1/2 and 3/4 become 2 and 3.
  bool has_equal_costs;
  mpz_t scale, total_length;
  size_t width;  // the limbs of a length or a distance
  Limb *lengths; // by link; NULL if each is `equal_length`
  Limb equal_length;
  Limb *infinity; // more than any path's length; twice that still fits
} RoutingGraph;

// Borrows the topology. Linear time.
RoutingGraph *routing_graph_new(const Topology *topology);
// The same, but the caller writes the `lengths`, of one limb each, and may change them between searches. A
// link that is down has `infinity`, and no path may be as long.
RoutingGraph *routing_graph_for_own_lengths(const Topology *topology);
void routing_graph_free(RoutingGraph *graph);

typedef struct {
  const Arrival *items;
  size_t count;
} Arrivals;

// The parallel links from one switch to another, by rising port. Logarithmic time.
Arrivals links_between(const RoutingGraph *graph, SwitchIndex from, SwitchIndex to);
