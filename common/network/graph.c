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
  graph->has_equal_costs = are_alike;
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

static void number_words(RoutingGraph *graph) {
  const uint32_t *first_link = graph->topology->first_link.items;
  size_t count = graph->topology->switches.count;
  uint32_t *first = graph->first_word = allocate(count + 1, sizeof *first);
  first[0] = 0;
  for (size_t at = 0; at < count; at++) {
    uint32_t degree = first_link[at + 1] - first_link[at];
    first[at + 1] = first[at] + (degree ? (uint32_t)limbs_for_bits(degree) : 1);
  }
  graph->has_narrow_switches = first[count] == count;
}

static mpq_srcptr cost_of(const RoutingGraph *graph, size_t link) {
  return rational_value(graph->topology->rationals, graph->topology->links.items[link].cost);
}

static void measure_links(RoutingGraph *graph) {
  enum { SPARE_BITS = 2 }; // for infinity, and for the sum of two infinities
  size_t count = graph->topology->links.count;
  RationalSum sum;
  sum_init(&sum);
  for (size_t link = 0; link < count && (!link || !graph->has_equal_costs); link++)
    sum_add(&sum, cost_of(graph, link));
  mpz_init_set(graph->scale, mpq_denref(sum.total));
  mpz_init(graph->total_length);
  mpz_mul_ui(graph->total_length, mpq_numref(sum.total), graph->has_equal_costs ? count : 1);
  mpz_add_ui(graph->total_length, graph->total_length, 1); // so that no path is just 1 short of infinity
  graph->equal_length = mpz_get_ui(mpq_numref(sum.total));
  size_t width = graph->width = limbs_for_bits(mpz_sizeinbase(graph->total_length, 2) + SPARE_BITS);
  graph->infinity = allocate_zeroed(width, sizeof(Limb));
  graph->infinity[width - 1] = (Limb)1 << (LIMB_BITS - SPARE_BITS);
  graph->lengths = graph->has_equal_costs && width == 1 ? NULL : allocate(count, width * sizeof(Limb));
  for (size_t link = 0; graph->lengths && link < count; link++) {
    scale_to_integer(sum.term, cost_of(graph, link), graph->scale);
    limbs_from_integer(graph->lengths + link * width, sum.term, width);
  }
  sum_release(&sum);
}

RoutingGraph *routing_graph_new(const Topology *topology) {
  RoutingGraph *graph = allocate(1, sizeof *graph);
  *graph = (RoutingGraph){.topology = topology};
  index_arrivals(graph);
  number_words(graph);
  measure_links(graph);
  if (topology->drained.count)
    graph->is_drained = allocate_zeroed(topology->switches.count, sizeof(bool));
  FOR_EACH (at, topology->drained)
    graph->is_drained[*at] = true;
  return graph;
}

RoutingGraph *routing_graph_for_own_lengths(const Topology *topology) {
  RoutingGraph *graph = routing_graph_new(topology);
  graph->has_equal_costs = false;
  graph->infinity[0] = graph->infinity[graph->width - 1];
  graph->width = 1;
  graph->lengths = reallocate(graph->lengths, topology->links.count + 1, sizeof(Limb));
  return graph;
}

void routing_graph_free(RoutingGraph *graph) {
  if (!graph)
    return;
  free(graph->arrivals);
  free(graph->first_arrival);
  free(graph->lengths);
  free(graph->first_word);
  free(graph->infinity);
  free(graph->is_drained);
  mpz_clears(graph->scale, graph->total_length, NULL);
  free(graph);
}

Arrivals links_between(const RoutingGraph *graph, SwitchIndex from, SwitchIndex to) {
  size_t first = graph->first_arrival[to];
  BISECT(first, graph->first_arrival[to + 1], graph->arrivals[probe].from < from);
  size_t end = first;
  BISECT(end, graph->first_arrival[to + 1], graph->arrivals[probe].from <= from);
  return (Arrivals){graph->arrivals + first, end - first};
}
