// Repairs the distances to one destination after some links have changed their lengths, in all lanes at once.
//
// A vertex takes the shortest way over its links, whether that is longer or shorter than before. If its row
// changes, the vertices that may depend on it wait for a visit in turn, the nearest first. So a small change
// takes about one visit for each vertex that it moves.
#pragma once

#include "common/base/tuning.h"
#include "common/tune/lanes/kernel_rows.h"

KERNEL_INLINE void visit_for_distance(RowSearch *search, uint32_t turn, size_t size) {
  const LaneGraph *graph = &search->graph;
  uint32_t vertex = search->order[turn];
  Register *row = row_of(search->distances, vertex, size), least[MOST_DISTANCE_REGISTERS];
  FOR_EACH_REGISTER (i, size)
    least[i] = spread_word(graph->infinity);
  for (uint32_t link = graph->links_out[vertex].first, end = graph->links_out[vertex].end; link < end;
       link++) {
    const Register *head = row_of(search->distances, graph->heads[link], size),
                   *length = row_of(search->lengths, link, size);
    FOR_EACH_REGISTER (i, size)
      least[i] = least_of(least[i], head[i] + length[i], size);
  }
  search->steps++;
  CaseSet other_hops = 0;
  for (uint32_t link = graph->links_out[vertex].first, end = graph->links_out[vertex].end; link < end; link++)
    other_hops |=
        search->hops[link] ^ lanes_as_short(least, row_of(search->distances, graph->heads[link], size),
                                            row_of(search->lengths, link, size), size);
  mark_if(&search->turning, turn, other_hops);
  LaneSet same = 0;
  FOR_EACH_REGISTER (i, size)
    same |= equal_lanes(row[i], least[i], size) << i * VECTOR_BYTES / size;
  CaseSet moved = ~(CaseSet)same;
  if (!moved)
    return;
  save_row(search, row, size);
  Register lower[MOST_DISTANCE_REGISTERS]; // of the old and the new, for the links that were or become best
  FOR_EACH_REGISTER (i, size) {
    lower[i] = least_of(row[i], least[i], size);
    row[i] = least[i];
  }
  for (uint32_t i = graph->arrivals_in[vertex].first, end = graph->arrivals_in[vertex].end; i < end; i++) {
    Arrival arrival = graph->arrivals[i];
    mark_if(&search->waiting, search->turns[arrival.from],
            moved & lanes_no_longer(row_of(search->distances, arrival.from, size), lower,
                                    row_of(search->lengths, arrival.link, size), size));
  }
}

// Makes every vertex but the destinations infinitely far, and relaxes them as Bellman and Ford do.
KERNEL_INLINE void find_distances_anew(RowSearch *search, size_t size) {
  for (uint32_t vertex = 0; vertex < search->graph.vertex_count; vertex++) {
    Register *row = row_of(search->distances, vertex, size);
    if (!row[0][0])
      continue;
    save_row(search, row, size);
    FOR_EACH_REGISTER (i, size)
      row[i] = spread_word(search->graph.infinity);
    mark_if(&search->waiting, search->turns[vertex], true);
  }
  for (uint32_t turn = UINT32_MAX; take_next(&search->waiting, &turn);)
    visit_for_distance(search, turn, size);
}

// After a large rise, neighbours may count each other up by small steps. Starting again is then quicker.
KERNEL_INLINE void repair_distances(RowSearch *search, size_t size) {
  size_t end = search->steps + VISITS_BEFORE_SWEEPS * (size_t)search->graph.vertex_count;
  for (uint32_t turn; take_first(&search->waiting, &turn);) {
    visit_for_distance(search, turn, size);
    if (__builtin_expect(search->steps > end, false))
      find_distances_anew(search, size);
  }
}
