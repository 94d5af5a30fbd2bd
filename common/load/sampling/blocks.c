#include "common/load/sampling/blocks.h"

// Lists the switches with the nearest to `seed` first.
static void list_by_nearness(const LoadQuestion *question, LinkState *state, SwitchIndex seed,
                             Handles *switches) {
  Routes routes = routes_to(state, question->scheme->protocol, only_switch(&seed));
  switches->count = 0;
  PUSH(*switches, seed);
  APPEND(*switches, latest_update(&routes).moved);
  routes_release(&routes);
}

// The last two arrays are by target. Anycasts fill up what the switches leave.
static Handles take_targets(IndexList switches, size_t target_count, const IndexRange *demands_of,
                            bool *is_taken) {
  Handles targets = {0};
  for (uint32_t i = 0; i < target_count && targets.count < BLOCK_LANES; i++) {
    uint32_t target = i < switches.count ? switches.items[i] : i;
    if (demands_of[target].end && !is_taken[target]) {
      is_taken[target] = true;
      PUSH(targets, target);
    }
  }
  return targets;
}

static void lay_out_demands(DestinationBlock *block, const VolumeShares *shares,
                            const IndexRange *demands_of) {
  const LoadQuestion *question = shares->question;
  const Demand *demands = question->demands.items;
  size_t switch_count = question->topology->switches.count, period_count = count_periods(question);
  uint32_t *rows = allocate_zeroed(switch_count, sizeof *rows);
  FOR_EACH (target, block->targets)
    for (uint32_t i = demands_of[*target].first; i < demands_of[*target].end; i++)
      rows[demands[i].source] = true;
  for (SwitchIndex at = 0; at < switch_count; at++)
    if (rows[at]) {
      rows[at] = (uint32_t)block->sources.count;
      PUSH(block->sources, at);
    }
  block->demands = allocate_lines(period_count * block->sources.count, sizeof(LaneAmounts));
  for (size_t period = 0; period < period_count; period++)
    for (size_t lane = 0; lane < block->targets.count; lane++) {
      IndexRange range = demands_of[block->targets.items[lane]];
      for (uint32_t i = range.first; i < range.end; i++)
        block->demands[period * block->sources.count + rows[demands[i].source]].lanes[lane] =
            (float)share_in_period(shares, i, period);
    }
  free(rows);
}

static void start_distances(DestinationBlock *block, const LaneGraph *graph, const Topology *topology) {
  size_t size = graph->distance_size,
         word_count = (size_t)graph->vertex_count * BLOCK_LANES * size / sizeof(uint64_t);
  uint64_t *words = allocate_lines(word_count, sizeof *words);
  for (size_t i = 0; i < word_count; i++)
    words[i] = graph->infinity;
  block->distances = (uint8_t *)words;
  for (size_t lane = 0; lane < block->targets.count; lane++)
    FOR_EACH (at, switches_of_target(topology, &block->targets.items[lane]))
      memset(block->distances + ((size_t)*at * BLOCK_LANES + lane) * size, 0, size);
}

// Farthest from the seed first. The senders of drained switches are farther still, since nothing leads to
// them.
static void order_vertices(DestinationBlock *block, uint32_t count, IndexList near) {
  block->order = allocate(count, sizeof *block->order);
  block->turns = allocate(count, sizeof *block->turns);
  for (uint32_t turn = 0; turn < count; turn++) {
    uint32_t rank = count - 1 - turn;
    block->order[turn] = rank < near.count ? near.items[rank] : rank;
    block->turns[block->order[turn]] = turn;
  }
}

// Seeds are taken from the far side of the network inward, so that what is left stays in one piece.
DestinationBlocks blocks_new(const VolumeShares *shares, LinkState *state, const LaneKernel *kernel,
                             BlockTask task) {
  const LoadQuestion *question = shares->question;
  const Demands *demands = &question->demands;
  size_t target_count = count_possible_targets(question->topology), left = 0;
  IndexRange *demands_of = allocate_zeroed(target_count, sizeof *demands_of);
  for (size_t first = 0, end; first < demands->count; first = end, left++) {
    end = end_of_target(demands, first);
    demands_of[demands->items[first].target] = (IndexRange){(uint32_t)first, (uint32_t)end};
  }
  bool *is_taken = allocate_zeroed(target_count, sizeof *is_taken);
  Handles seeds = {0}, near = {0};
  list_by_nearness(question, state, 0, &seeds);
  DestinationBlocks blocks = {0};
  for (; left; left -= LAST(blocks).targets.count) {
    while (seeds.count > 1 && (!demands_of[LAST(seeds)].end || is_taken[LAST(seeds)]))
      seeds.count--;
    list_by_nearness(question, state, LAST(seeds), &near);
    DestinationBlock block = {.targets = take_targets(view_list(near), target_count, demands_of, is_taken)};
    lay_out_demands(&block, shares, demands_of);
    start_distances(&block, task.graph, question->topology);
    task.block = &block;
    order_vertices(&block, task.graph->vertex_count, view_list(near));
    block.sweep_count = kernel->find_distances(&task);
    PUSH(blocks, block);
  }
  RELEASE(seeds);
  RELEASE(near);
  free(is_taken);
  free(demands_of);
  return blocks;
}

void blocks_release(DestinationBlocks *blocks) {
  FOR_EACH (block, *blocks) {
    RELEASE(block->targets);
    RELEASE(block->sources);
    free(block->distances);
    free(block->order);
    free(block->turns);
    free(block->demands);
  }
  RELEASE(*blocks);
}
