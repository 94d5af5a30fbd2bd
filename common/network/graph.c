#include "common/network/graph.h"

// One pass for all counts, since the links may not fit in the cache.
static void count_links(RoutingGraph *graph, uint32_t *arrival_counts) {
  const Link *links = graph->topology->links.items;
  size_t count = graph->topology->links.count;
  size_t own_fails = 0;
  size_t reliable = 0;
  bool are_alike = true;
  for (size_t link = 0; link < count; link++) {
    are_alike &= links[link].cost == links->cost;
    own_fails += links[link].fail != NO_RATIONAL;
    reliable += links[link].fail == RATIONAL_ZERO;
    arrival_counts[links[link].to]++;
  }
  graph->lengths_are_one = are_alike;
  graph->own_fail_count = own_fails;
  graph->reliable_count = reliable;
}

static void index_arrivals(RoutingGraph *graph) {
  // The arrivals of one switch's links lie far apart, and each would otherwise wait for memory.
  enum { LOOK_AHEAD = 16 };
  const Topology *topology = graph->topology;
  const Link *links = topology->links.items;
  size_t count = topology->switches.count;
  uint32_t *first = graph->first_arrival = allocate_zeroed(count + 2, sizeof *first);
  Arrival *arrivals = graph->arrivals = allocate(topology->links.count, sizeof(Arrival));
  count_links(graph, first + 2);
  for (size_t i = 2; i < count + 2; i++)
    first[i] += first[i - 1];
  for (SwitchIndex from = 0; from < count; from++)
    for (size_t link = topology->first_link.items[from], end = topology->first_link.items[from + 1];
         link < end; link++) {
      if (link + LOOK_AHEAD < topology->links.count)
        __builtin_prefetch(&arrivals[first[links[link + LOOK_AHEAD].to + 1]], 1);
      arrivals[first[links[link].to + 1]++] = (Arrival){from, (uint32_t)link};
    }
}

// The common denominator.
static void find_scale(RoutingGraph *graph) {
  const Topology *topology = graph->topology;
  FOR_EACH (link, topology->links) {
    mpz_srcptr denominator = mpq_denref(rational_value(topology->rationals, link->cost));
    if (!mpz_divisible_p(graph->scale, denominator))
      mpz_lcm(graph->scale, graph->scale, denominator);
  }
}

void exact_length(const RoutingGraph *graph, uint32_t link, mpz_ptr length) {
  Rational cost = graph->topology->links.items[link].cost;
  if (graph->lengths_are_one) {
    mpz_set_ui(length, 1);
    return;
  }
  mpq_srcptr value = rational_value(graph->topology->rationals, cost);
  mpz_divexact(length, graph->scale, mpq_denref(value));
  mpz_mul(length, length, mpq_numref(value));
}

static void find_lengths(RoutingGraph *graph) {
  enum { WIDEST = 96 }; // leaves room for the sum of 2^31 of them
  size_t count = graph->topology->links.count;
  graph->lengths = allocate(count, sizeof(Length));
  Length sum = 0;
  mpz_t length;
  mpz_init(length);
  for (uint32_t link = 0; link < count; link++) {
    exact_length(graph, link, length);
    if (mpz_sizeinbase(length, 2) > WIDEST) {
      free(graph->lengths);
      graph->lengths = NULL;
      break;
    }
    graph->lengths[link] = 0;
    mpz_export(&graph->lengths[link], NULL, -1, sizeof(Length), 0, 0, length);
    sum += graph->lengths[link];
  }
  mpz_clear(length);
  for (; sum; sum >>= 1)
    graph->distance_bits++;
}

RoutingGraph *routing_graph_new(const Topology *topology) {
  RoutingGraph *graph = allocate(1, sizeof *graph);
  *graph = (RoutingGraph){.topology = topology};
  mpz_init_set_ui(graph->scale, 1);
  index_arrivals(graph);
  if (!graph->lengths_are_one) {
    find_scale(graph);
    find_lengths(graph);
  }
  return graph;
}

void routing_graph_free(RoutingGraph *graph) {
  if (!graph)
    return;
  free(graph->arrivals);
  free(graph->first_arrival);
  free(graph->lengths);
  mpz_clear(graph->scale);
  free(graph);
}

static uint32_t first_arrival_from(const RoutingGraph *graph, SwitchIndex lowest, uint32_t low,
                                   uint32_t high) {
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (graph->arrivals[middle].from < lowest)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

Arrivals links_between(const RoutingGraph *graph, SwitchIndex from, SwitchIndex to) {
  uint32_t end = graph->first_arrival[to + 1];
  uint32_t first = first_arrival_from(graph, from, graph->first_arrival[to], end);
  return (Arrivals){graph->arrivals + first, first_arrival_from(graph, from + 1, first, end) - first};
}
