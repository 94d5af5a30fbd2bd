// What every search for shortest paths in one topology needs: the links into each switch, and the links'
// costs as whole numbers. It is built once, and only read afterwards.
#pragma once

#include "common/network/topology.h"

#define FOR_EACH_LINK(link, topology, from)                                                                  \
  for (uint32_t(link) = (topology)->first_link.items[from];                                                  \
       (link) < (topology)->first_link.items[(from) + 1]; (link)++)

#define FOR_EACH_ARRIVAL(arrival, graph, at)                                                                 \
  for (const Arrival *(arrival) = (graph)->arrivals + (graph)->first_arrival[at];                            \
       (arrival) < (graph)->arrivals + (graph)->first_arrival[(at) + 1]; (arrival)++)

// A link, seen from the switch that it leads to.
typedef struct {
  SwitchIndex from;
  uint32_t link;
} Arrival;

__extension__ typedef unsigned __int128 Length;

// Lengths are in proportion to the costs: 1/2 and 3/4 become 2 and 3.
typedef struct {
  const Topology *topology;
  Arrival *arrivals; // those at switch s are [first_arrival[s], first_arrival[s+1]), by rising link
  uint32_t *first_arrival;
  bool lengths_are_one;                  // all costs are equal, so a distance is a count of hops
  Length *lengths;                       // by link; NULL if they are all one, or too wide
  unsigned distance_bits;                // any sum of distinct `lengths` has at most so many
  mpz_t scale;                           // what a cost is multiplied by
  size_t own_fail_count, reliable_count; // links that have a `fail` of their own; those of them where it is 0
} RoutingGraph;

// Borrows the topology. Linear time.
RoutingGraph *routing_graph_new(const Topology *topology);
void routing_graph_free(RoutingGraph *graph);

typedef struct {
  const Arrival *items;
  size_t count;
} Arrivals;

// The parallel links from one switch to another, by rising port. Logarithmic time.
Arrivals links_between(const RoutingGraph *graph, SwitchIndex from, SwitchIndex to);

// Sets `length`, whether or not the graph has `lengths`.
void exact_length(const RoutingGraph *graph, uint32_t link, mpz_ptr length);
