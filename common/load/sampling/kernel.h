// The kernel: passes a block's traffic from vertex to vertex, until all has arrived or is lost.
//
// Each lane would have its own order of the vertices, farthest first. The block's order suits most of them,
// so one sweep moves most of the traffic. What has gone to an earlier vertex waits for the next sweep, and
// sweeps go back and forth.
#pragma once

#include "common/load/sampling/kernel_distances.h"

// A copy, in a local variable, of what a sweep reads and counts.
typedef struct {
  LaneGraph graph;
  LaneScratch scratch;
  uint8_t *rows;
  const uint32_t *order, *turns;
  uint32_t hop_count;
  double *loads, *lost;
} TrafficSweep;

KERNEL_INLINE IndexRange list_hops(TrafficSweep *sweep, uint32_t vertex, bool takes_one_link, size_t size) {
  const LaneGraph *graph = &sweep->graph;
  Register row[MOST_ROW_REGISTERS];
  copy_row(row, row_of(sweep->rows, vertex, size), size);
  LaneHop *next = sweep->scratch.hops + sweep->hop_count;
  uint32_t first = sweep->hop_count;
  LaneSet open = ~(LaneSet)0;
  for (uint32_t link = graph->links_out[vertex].first, end = graph->links_out[vertex].end; link < end;
       link++) {
    uint32_t head = graph->heads[link];
    LaneSet lanes = open & lanes_through(row, row_of(sweep->rows, head, size), graph->lengths[link], size);
    open &= takes_one_link ? ~lanes : open;
    *next = (LaneHop){lanes, sweep->turns[head], link};
    next += lanes != 0;
  }
  return (IndexRange){first, sweep->hop_count = (uint32_t)(next - sweep->scratch.hops)};
}

// The hops that carry something, and the lanes that have one of them, or several.
typedef struct {
  const LaneHop *items, *end;
  LaneSet served, split;
} LiveHops;

KERNEL_INLINE LiveHops find_live_hops(const TrafficSweep *sweep, IndexRange range, LaneSet live) {
  LaneHop *kept = sweep->scratch.live_hops;
  LiveHops hops = {.items = kept};
  for (uint32_t i = range.first; i < range.end; i++) {
    LaneHop hop = sweep->scratch.hops[i];
    hop.lanes &= live;
    hops.split |= hops.served & hop.lanes;
    hops.served |= hop.lanes;
    *kept = hop;
    kept += hop.lanes != 0;
  }
  hops.end = kept;
  return hops;
}

KERNEL_INLINE void split_equally(Amounts *amounts, LiveHops hops) {
  Amounts one = amounts_of(1), counts = amounts_in_lanes(&one, ~hops.served);
  for (const LaneHop *hop = hops.items; hop < hops.end; hop++) {
    Amounts more = amounts_in_lanes(&one, hop->lanes);
    add_amounts(&counts, &more);
  }
  FOR_EACH_REGISTER (i, sizeof(float))
    amounts->parts[i] /= counts.parts[i];
}

// Hops that follow each other often serve the same lanes, and then share the arithmetic.
KERNEL_INLINE void send_shares(TrafficSweep *sweep, const Amounts *amounts, LiveHops hops) {
  for (const LaneHop *hop = hops.items; hop < hops.end;) {
    LaneSet lanes = hop->lanes;
    Amounts share = amounts_in_lanes(amounts, lanes);
    double load = sum_of_lanes(share);
    do {
      add_amounts(amounts_in(&sweep->scratch.pending[hop->turn]), &share);
      sweep->scratch.is_waiting[hop->turn] = true;
      sweep->loads[hop->link] += load;
    } while (__builtin_expect(++hop < hops.end && hop->lanes == lanes, false));
  }
}

KERNEL_INLINE void pass_on(TrafficSweep *sweep, uint32_t turn, size_t size) {
  LaneScratch *scratch = &sweep->scratch;
  uint32_t vertex = sweep->order[turn];
  Amounts amounts = *amounts_in(&scratch->pending[turn]);
  *amounts_in(&scratch->pending[turn]) = amounts_of(0);
  scratch->is_waiting[turn] = false;
  if (!scratch->hops_of[turn].end)
    scratch->hops_of[turn] = sweep->graph.takes_one_link ? list_hops(sweep, vertex, true, size)
                                                         : list_hops(sweep, vertex, false, size);
  LaneSet live = lanes_with_amounts(&amounts);
  LiveHops hops = find_live_hops(sweep, scratch->hops_of[turn], live);
  if (live & ~hops.served) // it has arrived, or has no way
    *sweep->lost += sum_of_lanes(
        amounts_in_lanes(&amounts, lanes_at(row_of(sweep->rows, vertex, size), sweep->graph.infinity, size)));
  if (hops.split)
    split_equally(&amounts, hops);
  send_shares(sweep, &amounts, hops);
}

// Returns whether any vertex was waiting.
KERNEL_INLINE bool run_sweep(TrafficSweep *sweep, bool is_backward, size_t size) {
  uint32_t count = sweep->graph.vertex_count, step = is_backward ? UINT32_MAX : 1;
  bool has_moved = false;
  for (uint32_t turn = is_backward ? count - 1 : 0; turn < count; turn += step)
    if (sweep->scratch.is_waiting[turn]) {
      pass_on(sweep, turn, size);
      has_moved = true;
    }
  return has_moved;
}

KERNEL_INLINE void add_demands(const BlockTask *task, size_t period) {
  const DestinationBlock *block = task->block;
  const LaneAmounts *demands = block->demands + period * block->sources.count;
  for (size_t i = 0; i < block->sources.count; i++) {
    uint32_t turn = block->turns[task->graph->senders[block->sources.items[i]]];
    *amounts_in(&task->scratch->pending[turn]) =
        amounts_in_lanes(amounts_in(&demands[i]), ~task->stranded_lanes);
    task->scratch->is_waiting[turn] = true;
  }
  FOR_EACH (at, task->stranding)
    *amounts_in(&task->scratch->pending[block->turns[task->graph->senders[*at]]]) = amounts_of(0);
}

KERNEL_INLINE void route_block(const BlockTask *task, size_t size) {
  const DestinationBlock *block = task->block;
  uint8_t *rows = repair_distances(task, size);
  // The first hop is left unused, so that no list ends at 0.
  TrafficSweep sweep = {*task->graph, *task->scratch, rows, block->order, block->turns, .hop_count = 1};
  memset(sweep.scratch.hops_of, 0, sweep.graph.vertex_count * sizeof(IndexRange));
  for (size_t period = 0; period < task->period_count; period++) {
    sweep.loads = task->loads + period * task->load_count;
    sweep.lost = sweep.loads + task->load_count - 1;
    add_demands(task, period);
    for (bool is_backward = false; run_sweep(&sweep, is_backward, size);)
      is_backward = !is_backward;
  }
  restore_distances(task, size);
}

#define FOR_THE_SIZE(function, task)                                                                         \
  ((task)->graph->distance_size == 2   ? function(task, 2)                                                   \
   : (task)->graph->distance_size == 4 ? function(task, 4)                                                   \
                                       : function(task, 8))

static KERNEL_TARGET uint32_t find_distances(const BlockTask *task) {
  return FOR_THE_SIZE(find_intact_distances, task);
}
static KERNEL_TARGET void route(const BlockTask *task) { FOR_THE_SIZE(route_block, task); }
