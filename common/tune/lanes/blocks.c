#include "common/tune/lanes/blocks.h"

#include <math.h>
#include <sys/param.h>

static const BlockKernel *const BLOCK_KERNELS[SIMD_KIND_COUNT] = {
#ifdef __x86_64__
    [SIMD_AVX512] = &AVX512_BLOCK_KERNEL,
    [SIMD_AVX2] = &AVX2_BLOCK_KERNEL,
#endif
    [SIMD_PORTABLE] = &PORTABLE_BLOCK_KERNEL};

void grow_saved_lines(BlockScratch *scratch) {
  enum { FEWEST = 1024 };
  scratch->line_capacity = 2 * scratch->line_capacity + FEWEST;
  CacheLine *lines = allocate_lines(scratch->line_capacity, sizeof *lines);
  if (scratch->lines)
    memcpy(lines, scratch->lines, scratch->line_count * sizeof *lines);
  free(scratch->lines);
  scratch->lines = lines;
  scratch->line_places = reallocate(scratch->line_places, scratch->line_capacity, sizeof(CacheLine *));
}

static size_t count_rows(const BlockNetwork *network) {
  return (size_t)network->destination_count * network->graph.vertex_count;
}

static void place_gauges(BlockMaker *maker) {
  const LoadQuestion *question = maker->shares.question;
  const Topology *topology = question->topology, *cabling = cabling_of(topology);
  BlockNetwork *network = &maker->network;
  network->gauge_count = network->link_count;
  network->attachments = index_lists_new();
  long double least_capacity = INFINITY;
  for (LinkIndex member = 0; member < cabling->links.count; member++) {
    least_capacity = fminl(least_capacity, compared_capacity(question, member));
    PUSH(maker->gauges,
         is_attachment(cabling, member) ? network->gauge_count++ : *links_of_member(topology, &member).items);
    if (is_attachment(cabling, member)) {
      APPEND(network->attachments.members, links_of_member(topology, &member));
      end_list(&network->attachments);
    }
  }
  maker->unit = (double)(maker->shares.total / least_capacity);
  maker->per_amount = allocate(cabling->links.count, sizeof(float));
  for (LinkIndex member = 0; member < cabling->links.count; member++)
    maker->per_amount[member] =
        isinf(least_capacity) ? 0 : (float)(least_capacity / compared_capacity(question, member));
}

BlockMaker block_maker_new(const LoadQuestion *question, size_t distance_size, SimdKind simd) {
  BlockMaker maker = {.kernel = BLOCK_KERNELS[simd],
                      .shares = shares_of(question),
                      .scenarios = scenarios_new(question->risks.count, question->max_failures),
                      .graph = routing_graph_new(question->topology)};
  maker.state = link_state_for(question, maker.graph);
  for (size_t first = 0; first < question->demands.count; first = end_of_target(&question->demands, first))
    PUSH(maker.first_demands, (uint32_t)first);
  BlockNetwork *network = &maker.network;
  network->graph = lane_graph_new(maker.graph, distance_size, question->scheme->protocol->takes_one_link);
  network->link_count = (uint32_t)question->topology->links.count;
  network->destination_count = (uint32_t)maker.first_demands.count;
  size_t count = network->graph.vertex_count;
  network->orders = allocate(count_rows(network), sizeof(uint32_t));
  network->turns = allocate(count_rows(network), sizeof(uint32_t));
  place_gauges(&maker);
  maker.scratch = (BlockScratch){.waiting = allocate_zeroed(divide_up(count, 64), sizeof(uint64_t)),
                                 .turning = allocate_zeroed(divide_up(count, 64), sizeof(uint64_t)),
                                 .pending = allocate_lines(count, sizeof(CaseAmounts)),
                                 .new_hops = allocate(network->link_count, sizeof(CaseSet))};
  grow_saved_lines(&maker.scratch);
  return maker;
}

void block_maker_release(BlockMaker *maker) {
  const BlockScratch *scratch = &maker->scratch;
  void *arrays[] = {
      scratch->lines,       scratch->line_places,       scratch->hops.items, scratch->waiting,
      scratch->turning,     scratch->pending,           scratch->new_hops,   maker->network.orders,
      maker->network.turns, maker->first_demands.items, maker->gauges.items, maker->per_amount,
      maker->first_orders};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    free(arrays[i]);
  lane_graph_release(&maker->network.graph);
  index_lists_release(&maker->network.attachments);
  shares_release(&maker->shares);
  scenarios_release(&maker->scenarios);
  link_state_free(maker->state);
  routing_graph_free(maker->graph);
}

size_t bytes_of_block(const BlockNetwork *network) {
  size_t vertex = CASE_LANES * network->graph.distance_size + sizeof(CaseAmounts);
  return network->destination_count *
         (network->graph.vertex_count * vertex + network->link_count * sizeof(CaseSet));
}

CaseBlock block_new(const BlockNetwork *network) {
  size_t row_size = CASE_LANES * network->graph.distance_size;
  size_t row_count = count_rows(network);
  return (CaseBlock){.down_lanes = allocate(network->link_count, sizeof(CaseSet)),
                     .lengths = allocate_lines(network->link_count, row_size),
                     .per_amount = allocate_lines(network->gauge_count, sizeof(CaseAmounts)),
                     .emphasis = allocate_lines(network->gauge_count, sizeof(CaseAmounts)),
                     .loads = allocate_lines(network->gauge_count, sizeof(CaseAmounts)),
                     .earlier_loads = allocate_lines(network->gauge_count, sizeof(CaseAmounts)),
                     .distances = allocate_lines(row_count, row_size),
                     .through = allocate_lines(row_count, sizeof(CaseAmounts)),
                     .hops =
                         allocate((size_t)network->destination_count * network->link_count, sizeof(CaseSet))};
}

void block_release(CaseBlock *block) {
  void *arrays[] = {block->down_lanes,    block->lengths,   block->per_amount, block->emphasis, block->loads,
                    block->earlier_loads, block->distances, block->through,    block->hops};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    free(arrays[i]);
}

// A bundle is as full as the smallest of its members that are up.
static void enter_scenario(BlockMaker *maker, CaseBlock *block, size_t lane, uint64_t number) {
  LinkState *state = maker->state;
  Scenario scenario = scenario_at(&maker->scenarios, number);
  for (uint32_t i = 0; i < scenario.count; i++)
    link_state_fail(state, scenario.risks[i]);
  for (LinkIndex link = 0; link < maker->network.link_count; link++)
    block->down_lanes[link] |= (CaseSet)is_link_down(state, link) << lane;
  for (LinkIndex member = 0; member < maker->gauges.count; member++) {
    if (is_member_down(state, member))
      continue;
    uint32_t gauge = maker->gauges.items[member];
    uint32_t sharers =
        bundle_of_member(cabling_of(maker->graph->topology), member) ? count_up_members(state, gauge) : 1;
    float *own = &block->per_amount[gauge].lanes[lane];
    *own = fmaxf(*own, maker->per_amount[member] / (float)sharers);
  }
  while (event_count(state))
    link_state_restore(state);
}

static void enter_demands(const BlockMaker *maker, CaseBlock *block, size_t destination, IndexList periods) {
  const LoadQuestion *question = maker->shares.question;
  const LaneGraph *graph = &maker->network.graph;
  const Demand *demands = question->demands.items;
  size_t first = maker->first_demands.items[destination], first_row = destination * graph->vertex_count;
  size_t row_size = CASE_LANES * graph->distance_size;
  SwitchSet owners = switches_of_target(question->topology, &demands[first].target);
  FOR_EACH (at, owners)
    memset(block->distances + (first_row + *at) * row_size, 0, row_size);
  for (size_t i = first, end = end_of_target(&question->demands, first); i < end; i++) {
    if (list_has(owners, demands[i].source))
      continue;
    float *lanes = block->through[first_row + graph->senders[demands[i].source]].lanes;
    float first_share = (float)share_in_period(&maker->shares, i, 0);
    for (size_t lane = 0; lane < periods.count; lane++)
      lanes[lane] =
          periods.items[lane] ? (float)share_in_period(&maker->shares, i, periods.items[lane]) : first_share;
  }
}

void fill_block(BlockMaker *maker, CaseBlock *block, IndexList cases) {
  const BlockNetwork *network = &maker->network;
  size_t row_count = count_rows(network);
  memset(block->down_lanes, 0, network->link_count * sizeof(CaseSet));
  memset(block->per_amount, 0, network->gauge_count * sizeof(CaseAmounts));
  memset(block->loads, 0, network->gauge_count * sizeof(CaseAmounts));
  for (size_t at = 0; at < (size_t)network->gauge_count * CASE_LANES; at++)
    block->emphasis[at / CASE_LANES].lanes[at % CASE_LANES] = 1;
  memset(block->hops, 0, (size_t)network->destination_count * network->link_count * sizeof(CaseSet));
  memset(block->through, 0, row_count * sizeof(CaseAmounts));
  memset(block->distances, 0xFF, row_count * CASE_LANES * network->graph.distance_size);
  uint32_t periods[CASE_LANES];
  for (size_t lane = 0; lane < CASE_LANES; lane++) {
    uint32_t number = cases.items[MIN(lane, cases.count - 1)];
    periods[lane] = (uint32_t)(number / maker->scenarios.count);
    enter_scenario(maker, block, lane, number % maker->scenarios.count);
  }
  for (size_t destination = 0; destination < network->destination_count; destination++)
    enter_demands(maker, block, destination, (IndexList){periods, cases.count});
  maker->kernel->route_anew(network, block, &maker->scratch);
}

static uint32_t first_distance(const BlockNetwork *network, const CaseBlock *block, size_t row) {
  const uint8_t *bytes = block->distances + row * CASE_LANES * network->graph.distance_size;
  return network->graph.distance_size == sizeof(uint16_t) ? *(const uint16_t *)bytes
                                                          : *(const uint32_t *)bytes;
}

static void number_turns(BlockNetwork *network) {
  uint32_t count = network->graph.vertex_count;
  for (size_t first = 0; first < count_rows(network); first += count)
    for (uint32_t turn = 0; turn < count; turn++)
      network->turns[first + network->orders[first + turn]] = turn;
}

// By insertion, since the order mostly holds still.
void order_vertices(BlockNetwork *network, const CaseBlock *block) {
  uint32_t count = network->graph.vertex_count;
  for (size_t first = 0; first < count_rows(network); first += count) {
    uint32_t *order = network->orders + first;
    for (uint32_t turn = 1; turn < count; turn++) {
      uint32_t vertex = order[turn], distance = first_distance(network, block, first + vertex), hole = turn;
      for (; hole && first_distance(network, block, first + order[hole - 1]) > distance; hole--)
        order[hole] = order[hole - 1];
      order[hole] = vertex;
    }
  }
  number_turns(network);
}

void find_first_order(BlockMaker *maker, CaseBlock *block) {
  BlockNetwork *network = &maker->network;
  for (size_t row = 0; row < count_rows(network); row++)
    network->orders[row] = network->turns[row] = (uint32_t)(row % network->graph.vertex_count);
  fill_block(maker, block, (IndexList){&(uint32_t){0}, 1});
  order_vertices(network, block);
  maker->first_orders = copy_array(network->orders, count_rows(network), sizeof(uint32_t));
  maker->scratch.steps = 0;
}

void reset_order(BlockMaker *maker) {
  memcpy(maker->network.orders, maker->first_orders, count_rows(&maker->network) * sizeof(uint32_t));
  number_turns(&maker->network);
}

uint32_t count_cases(const BlockMaker *maker) {
  return (uint32_t)(maker->scenarios.count * count_periods(maker->shares.question));
}

bool has_too_many_cases(const LoadQuestion *question) {
  Scenarios scenarios = scenarios_new(question->risks.count, question->max_failures);
  bool is_too_many = scenarios.count > INT32_MAX / count_periods(question);
  scenarios_release(&scenarios);
  return is_too_many;
}
