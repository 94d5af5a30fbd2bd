#include "common/load/sampling/lane_graph.h"

static void index_vertices(LaneGraph *lanes, const RoutingGraph *graph) {
  const Topology *topology = graph->topology;
  uint32_t switch_count = (uint32_t)topology->switches.count;
  size_t link_count = topology->links.count;
  lanes->vertex_count = switch_count;
  lanes->senders = allocate(switch_count, sizeof *lanes->senders);
  lanes->links_out = allocate_zeroed(switch_count + topology->drained.count, sizeof(IndexRange));
  lanes->arrivals_in = allocate_zeroed(switch_count + topology->drained.count, sizeof(IndexRange));
  lanes->tails = allocate(link_count, sizeof *lanes->tails);
  lanes->heads = allocate(link_count, sizeof *lanes->heads);
  for (SwitchIndex at = 0; at < switch_count; at++) {
    uint32_t sender = lanes->senders[at] = is_drained(topology, at) ? lanes->vertex_count++ : at;
    lanes->links_out[sender] =
        (IndexRange){topology->first_link.items[at], topology->first_link.items[at + 1]};
    lanes->arrivals_in[at] = (IndexRange){graph->first_arrival[at], graph->first_arrival[at + 1]};
    FOR_EACH_LINK (link, topology, at) {
      lanes->tails[link] = sender;
      lanes->heads[link] = topology->links.items[link].to;
    }
  }
  lanes->arrivals = copy_array(graph->arrivals, link_count, sizeof(Arrival));
  for (size_t i = 0; i < link_count; i++)
    lanes->arrivals[i].from = lanes->senders[lanes->arrivals[i].from];
}

LaneGraph lane_graph_new(const RoutingGraph *graph, size_t distance_size, bool takes_one_link) {
  uint64_t down = (uint64_t)1 << (8 * distance_size - 2);
  LaneGraph lanes = {.distance_size = distance_size,
                     .infinity = fill_word(down - 1, distance_size),
                     .down_length = fill_word(down, distance_size),
                     .takes_one_link = takes_one_link,
                     .lengths = allocate(graph->topology->links.count, sizeof(uint64_t))};
  index_vertices(&lanes, graph);
  return lanes;
}

void lane_graph_release(LaneGraph *lanes) {
  void *arrays[] = {lanes->links_out, lanes->arrivals_in, lanes->tails,  lanes->heads,
                    lanes->lengths,   lanes->arrivals,    lanes->senders};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    free(arrays[i]);
}
