#include "common/load/sampling/lane_router.h"

#include "common/load/sampling/blocks.h"
#include "common/load/stranded.h"

#include <sys/param.h>

// Such a share can still be halved 60 times before a float loses digits.
#define LEAST_SHARE 0x1p-64

struct LaneRouter {
  const LoadQuestion *question;
  const LaneKernel *kernel;
  LaneGraph graph;
  uint64_t *intact_lengths;
  DestinationBlocks blocks;
  LaneScratch scratch;
};

const LaneKernel *const KERNELS[SIMD_KIND_COUNT] = {
#ifdef __x86_64__
    [SIMD_AVX512] = &AVX512_KERNEL,
    [SIMD_AVX2] = &AVX2_KERNEL,
#endif
    [SIMD_PORTABLE] = &PORTABLE_KERNEL};

// The least size that holds any path with one more link, with two bits to spare. 0 if none does.
static size_t measure_links(const RoutingGraph *graph, uint64_t *lengths) {
  const Topology *topology = graph->topology;
  uint64_t unit = 0, longest = 0, total = 0;
  for (LinkIndex link = 0; graph->lengths && link < topology->links.count; link++)
    unit = unit ? mpn_gcd_1(&graph->lengths[link], 1, unit) : graph->lengths[link];
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    uint64_t own_longest = 0;
    FOR_EACH_LINK (link, topology, at) {
      lengths[link] = unit ? graph->lengths[link] / unit : 1;
      own_longest = MAX(own_longest, lengths[link]);
    }
    longest = MAX(longest, own_longest);
    total += own_longest;
  }
  for (size_t size = 2; size <= sizeof(uint64_t); size *= 2)
    if (total + longest + 1 < (uint64_t)1 << (8 * size - 2))
      return size;
  return 0;
}

static LaneScratch scratch_for(const LaneGraph *graph, size_t link_count) {
  size_t count = graph->vertex_count;
  LaneScratch scratch = {.queue = allocate(count + 1, sizeof(uint32_t)),
                         .is_queued = allocate_zeroed(count, sizeof(bool)),
                         .is_orphan = allocate_zeroed(count, sizeof(bool)),
                         .saved_rows = allocate_lines(count, BLOCK_LANES * graph->distance_size),
                         .pending = allocate_lines(count, sizeof(LaneAmounts)),
                         .is_waiting = allocate_zeroed(count, sizeof(bool)),
                         .hops_of = allocate(count, sizeof(IndexRange)),
                         .hops = allocate(link_count + 2, sizeof(LaneHop)),
                         .live_hops = allocate(HIGHEST_DEGREE + 1, sizeof(LaneHop))};
  RESERVE(scratch.orphans, count);
  return scratch;
}

static BlockTask task_for(LaneRouter *router) {
  return (BlockTask){.graph = &router->graph,
                     .scratch = &router->scratch,
                     .period_count = count_periods(router->question),
                     .load_count = router->question->topology->links.count + 1};
}

LaneRouter *lane_router_new(const VolumeShares *shares, const RoutingGraph *graph, LinkState *state,
                            const LaneKernel *kernel) {
  const Protocol *protocol = shares->question->scheme->protocol;
  size_t link_count = graph->topology->links.count;
  if (!protocol->takes_shortest_paths || !protocol->uses_any_path || graph->width > 1 ||
      shares->least < LEAST_SHARE)
    return NULL;
  uint64_t *lengths = allocate(link_count, sizeof *lengths);
  size_t size = measure_links(graph, lengths);
  if (!size) {
    free(lengths);
    return NULL;
  }
  LaneGraph lanes = lane_graph_new(graph, size, protocol->takes_one_link);
  for (LinkIndex link = 0; link < link_count; link++)
    lanes.lengths[link] = lengths[link] =
        is_link_down(state, link) ? lanes.down_length : fill_word(lengths[link], size);
  LaneRouter *router = allocate(1, sizeof *router);
  *router = (LaneRouter){shares->question, kernel, lanes, .intact_lengths = lengths};
  router->scratch = scratch_for(&router->graph, link_count);
  router->blocks = blocks_new(shares, state, kernel, task_for(router));
  return router;
}

void lane_router_free(LaneRouter *router) {
  if (!router)
    return;
  lane_graph_release(&router->graph);
  const LaneScratch *scratch = &router->scratch;
  void *arrays[] = {router->intact_lengths, scratch->queue,      scratch->is_queued, scratch->is_orphan,
                    scratch->orphans.items, scratch->saved_rows, scratch->pending,   scratch->is_waiting,
                    scratch->hops_of,       scratch->hops,       scratch->live_hops};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    free(arrays[i]);
  blocks_release(&router->blocks);
  free(router);
}

void route_in_lanes(LaneRouter *router, DownParts down, SampleLoads loads) {
  BlockTask task = task_for(router);
  task.down_links = worsened_links(down.state);
  task.stranding = down.stranding;
  task.loads = loads;
  FOR_EACH (link, task.down_links)
    router->graph.lengths[*link] = router->graph.down_length;
  FOR_EACH (block, router->blocks) {
    task.block = block;
    task.stranded_lanes = 0;
    for (size_t lane = 0; down.stranding.count && lane < block->targets.count; lane++)
      task.stranded_lanes |=
          (LaneSet)is_target_down(router->question->topology, block->targets.items[lane], down.stranding)
          << lane;
    router->kernel->route(&task);
  }
  FOR_EACH (link, task.down_links)
    router->graph.lengths[*link] = router->intact_lengths[*link];
}
