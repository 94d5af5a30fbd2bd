// A block's distances, and their repair after Ramalingam and Reps, in all lanes at once. A vertex that has
// lost its last best link in a lane is infinitely far there, and so in turn are those that relied on it. Only
// these orphans are then relaxed, as in Bellman and Ford's method. Where they are many, it is quicker to
// relax every vertex, since that takes no branch that is hard to foresee.
#pragma once

#include "common/base/tuning.h"
#include "common/load/sampling/kernel_rows.h"

typedef struct {
  const LaneGraph *graph;
  LaneScratch *scratch;
  uint8_t *rows;
  uint32_t front, back; // of the queue
} DistanceRepair;

KERNEL_INLINE uint32_t after(const DistanceRepair *repair, uint32_t place) {
  return place == repair->graph->vertex_count ? 0 : place + 1;
}

KERNEL_INLINE void enqueue_if(DistanceRepair *repair, uint32_t vertex, bool is_wanted) {
  LaneScratch *scratch = repair->scratch;
  bool is_new = is_wanted & !scratch->is_queued[vertex];
  scratch->queue[repair->back] = vertex;
  scratch->is_queued[vertex] |= is_new;
  repair->back = is_new ? after(repair, repair->back) : repair->back;
}

KERNEL_INLINE uint32_t dequeue(DistanceRepair *repair) {
  uint32_t vertex = repair->scratch->queue[repair->front];
  repair->front = after(repair, repair->front);
  repair->scratch->is_queued[vertex] = false;
  return vertex;
}

// The least of `row` and the ways over the vertex's links.
KERNEL_INLINE void relax_links(const LaneGraph *graph, uint8_t *rows, uint32_t vertex, Register *row,
                               size_t size) {
  for (uint32_t link = graph->links_out[vertex].first, end = graph->links_out[vertex].end; link < end;
       link++) {
    const Register *head = row_of(rows, graph->heads[link], size);
    FOR_EACH_REGISTER (i, size)
      row[i] = least_of(row[i], head[i] + graph->lengths[link], size);
  }
}

KERNEL_INLINE void settle_orphans(DistanceRepair *repair, size_t size) {
  const LaneGraph *graph = repair->graph;
  while (repair->front != repair->back) {
    uint32_t vertex = dequeue(repair);
    Register *row = row_of(repair->rows, vertex, size), least[MOST_ROW_REGISTERS];
    copy_row(least, row, size);
    relax_links(graph, repair->rows, vertex, least, size);
    if (!~lanes_through(row, least, 0, size))
      continue;
    copy_row(row, least, size);
    for (uint32_t i = graph->arrivals_in[vertex].first, end = graph->arrivals_in[vertex].end; i < end; i++)
      enqueue_if(repair, graph->arrivals[i].from, repair->scratch->is_orphan[graph->arrivals[i].from]);
  }
}

// The lanes in which no link is as short a way as the vertex had.
KERNEL_INLINE LaneSet unsupported_lanes(const DistanceRepair *repair, uint32_t vertex, size_t size) {
  const LaneGraph *graph = repair->graph;
  const Register *row = row_of(repair->rows, vertex, size);
  LaneSet lanes = ~(lanes_at(row, 0, size) | lanes_at(row, graph->infinity, size));
  for (uint32_t link = graph->links_out[vertex].first, end = graph->links_out[vertex].end; link < end; link++)
    lanes &= ~lanes_through(row, row_of(repair->rows, graph->heads[link], size), graph->lengths[link], size);
  return lanes;
}

KERNEL_INLINE void make_orphan(DistanceRepair *repair, uint32_t vertex, LaneSet lanes, size_t size) {
  const LaneGraph *graph = repair->graph;
  LaneScratch *scratch = repair->scratch;
  Register *row = row_of(repair->rows, vertex, size);
  if (!scratch->is_orphan[vertex]) {
    scratch->is_orphan[vertex] = true;
    copy_row(row_of(scratch->saved_rows, scratch->orphans.count, size), row, size);
    scratch->orphans.items[scratch->orphans.count++] = vertex;
  }
  for (uint32_t i = graph->arrivals_in[vertex].first, end = graph->arrivals_in[vertex].end; i < end; i++) {
    Arrival arrival = graph->arrivals[i];
    enqueue_if(repair, arrival.from,
               lanes & lanes_through(row_of(repair->rows, arrival.from, size), row,
                                     graph->lengths[arrival.link], size));
  }
  FOR_EACH_REGISTER (i, size)
    row[i] = replace_lanes(row[i], spread_word(graph->infinity), lanes >> i * VECTOR_BYTES / size, size);
}

// Returns false, with the queue emptied, if there are too many.
KERNEL_INLINE bool find_orphans(DistanceRepair *repair, IndexList down_links, size_t most, size_t size) {
  FOR_EACH (link, down_links)
    enqueue_if(repair, repair->graph->tails[*link], true);
  while (repair->front != repair->back) {
    uint32_t vertex = dequeue(repair);
    LaneSet lanes = repair->scratch->orphans.count > most ? 0 : unsupported_lanes(repair, vertex, size);
    if (lanes)
      make_orphan(repair, vertex, lanes, size);
  }
  return repair->scratch->orphans.count <= most;
}

KERNEL_INLINE void restore_distances(const BlockTask *task, size_t size) {
  LaneScratch *scratch = task->scratch;
  while (scratch->orphans.count) {
    uint32_t vertex = POP(scratch->orphans);
    copy_row(row_of(task->block->distances, vertex, size),
             row_of(scratch->saved_rows, scratch->orphans.count, size), size);
    scratch->is_orphan[vertex] = false;
  }
}

// Goes back and forth over the block's order until nothing changes, and returns the number of sweeps.
KERNEL_INLINE uint32_t relax_all(const BlockTask *task, uint8_t *rows, size_t size) {
  LaneGraph graph = *task->graph;
  const uint32_t *order = task->block->order;
  for (uint32_t sweeps = 1;; sweeps++) {
    Register changes = {0};
    uint32_t step = sweeps % 2 ? UINT32_MAX : 1;
    for (uint32_t turn = sweeps % 2 ? graph.vertex_count - 1 : 0; turn < graph.vertex_count; turn += step) {
      Register *row = row_of(rows, order[turn], size), least[MOST_ROW_REGISTERS];
      copy_row(least, row, size);
      relax_links(&graph, rows, order[turn], least, size);
      FOR_EACH_REGISTER (i, size)
        changes |= row[i] ^ least[i];
      copy_row(row, least, size);
    }
    if (equal_lanes(changes, spread_word(0), sizeof(uint64_t)) == (1u << VECTOR_BYTES / sizeof(uint64_t)) - 1)
      return sweeps;
  }
}

// Returns the scenario's rows. restore_distances must follow.
KERNEL_INLINE uint8_t *repair_distances(const BlockTask *task, size_t size) {
  const LaneGraph *graph = task->graph;
  DistanceRepair repair = {graph, task->scratch, task->block->distances, 0, 0};
  size_t most = (size_t)graph->vertex_count * task->block->sweep_count / RELAXATIONS_FOR_AN_ORPHAN;
  // After several repairs in a row were given up, only some are tried.
  uint32_t given_up = task->scratch->repairs_given_up++;
  if ((given_up < 4 || given_up % 16 == 0) && find_orphans(&repair, task->down_links, most, size)) {
    task->scratch->repairs_given_up = 0;
    FOR_EACH (vertex, task->scratch->orphans)
      enqueue_if(&repair, *vertex, true);
    settle_orphans(&repair, size);
    return repair.rows;
  }
  restore_distances(task, size);
  uint8_t *rows = task->scratch->saved_rows;
  const Register *intact = (const Register *)repair.rows, zero = {0};
  for (size_t i = 0; i < (size_t)graph->vertex_count * BLOCK_LANES * size / VECTOR_BYTES; i++)
    ((Register *)rows)[i] =
        replace_lanes(spread_word(graph->infinity), zero, equal_lanes(intact[i], zero, size), size);
  relax_all(task, rows, size);
  return rows;
}

KERNEL_INLINE uint32_t find_intact_distances(const BlockTask *task, size_t size) {
  return relax_all(task, task->block->distances, size);
}
