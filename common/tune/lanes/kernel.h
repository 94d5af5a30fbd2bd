// The kernel: after the distances, it repairs the next hops and the loads. A vertex whose next hops have
// changed takes back its traffic and sends it again. The others pass on the difference, the farthest first,
// until it cancels or arrives.
#pragma once

#include "common/tune/lanes/kernel_distances.h"

KERNEL_INLINE uint32_t turn_from_afar(const RowSearch *search, uint32_t turn) {
  return search->graph.vertex_count - 1 - turn;
}

// What each next hop gets of the amounts.
KERNEL_INLINE Amounts shares_for(Amounts amounts, const CaseSet *hops, IndexRange links, CaseSet live) {
  CaseSet served = 0, split = 0;
  for (uint32_t link = links.first; link < links.end; link++) {
    split |= served & hops[link];
    served |= hops[link];
  }
  if (!(split & live))
    return amounts;
  Amounts one = amounts_of(1), counts = amounts_in_lanes(&one, ~served);
  for (uint32_t link = links.first; link < links.end; link++) {
    Amounts more = amounts_in_lanes(&one, hops[link]);
    add_amounts(&counts, &more);
  }
  FOR_EACH_REGISTER (i, sizeof(float))
    amounts.parts[i] /= counts.parts[i];
  return amounts;
}

KERNEL_INLINE void send_over(RowSearch *search, uint32_t link, const Amounts *difference) {
  uint32_t head = search->graph.heads[link];
  add_amounts(&search->loads[link], difference);
  add_amounts(&search->pending[head], difference);
  mark_if(&search->waiting, turn_from_afar(search, search->turns[head]), true);
}

KERNEL_INLINE void update_hops(RowSearch *search, uint32_t vertex, size_t size) {
  const LaneGraph *graph = &search->graph;
  IndexRange links = graph->links_out[vertex];
  const Register *row = row_of(search->distances, vertex, size);
  CaseSet *hops = search->hops, *new_hops = search->scratch->new_hops;
  CaseSet changed = 0, taken = 0, excluding = graph->takes_one_link ? ~(CaseSet)0 : 0;
  for (uint32_t link = links.first; link < links.end; link++) {
    new_hops[link] = ~taken & lanes_as_short(row, row_of(search->distances, graph->heads[link], size),
                                             row_of(search->lengths, link, size), size);
    taken |= new_hops[link] & excluding;
    changed |= new_hops[link] ^ hops[link];
  }
  if (!changed)
    return;
  search->steps++;
  Amounts amounts = amounts_in_lanes(&search->through[vertex], changed);
  Amounts before = shares_for(amounts, hops, links, changed),
          after = shares_for(amounts, new_hops, links, changed);
  for (uint32_t link = links.first; link < links.end; link++) {
    if (!((hops[link] | new_hops[link]) & changed))
      continue;
    Amounts difference = amounts_in_lanes(&after, new_hops[link]),
            taken_back = amounts_in_lanes(&before, hops[link]);
    FOR_EACH_REGISTER (i, sizeof(float))
      difference.parts[i] -= taken_back.parts[i];
    send_over(search, link, &difference);
    PUSH(search->scratch->hops, {&hops[link], hops[link]});
    hops[link] = new_hops[link];
  }
}

KERNEL_INLINE void pass_on(RowSearch *search, uint32_t vertex) {
  Amounts difference = search->pending[vertex];
  search->pending[vertex] = amounts_of(0);
  CaseSet live = lanes_that_matter(&difference);
  if (!live)
    return;
  search->steps++;
  save_row(search, &search->through[vertex], sizeof(float));
  add_amounts(&search->through[vertex], &difference);
  IndexRange links = search->graph.links_out[vertex];
  Amounts shares = shares_for(difference, search->hops, links, live);
  for (uint32_t link = links.first; link < links.end; link++)
    if (search->hops[link] & live) {
      Amounts share = amounts_in_lanes(&shares, search->hops[link]);
      send_over(search, link, &share);
    }
}

KERNEL_INLINE void repair_loads(RowSearch *search, size_t size) {
  uint32_t turn = 0;
  while (take_first(&search->turning, &turn))
    update_hops(search, search->order[turn], size);
  size_t end = search->steps + VISITS_BEFORE_SWEEPS * (size_t)search->graph.vertex_count;
  while (search->steps < end ? take_first(&search->waiting, &turn) : take_next(&search->waiting, &turn))
    pass_on(search, search->order[turn_from_afar(search, turn)]);
}

KERNEL_INLINE size_t count_words(const BlockNetwork *network) {
  return (network->graph.vertex_count + 63) / 64;
}

KERNEL_INLINE RowSearch start_search(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch,
                                     size_t word_count) {
  RowSearch search = {network->graph,
                      scratch,
                      network->orders,
                      network->turns,
                      block->lengths,
                      block->distances,
                      (Amounts *)block->through,
                      (Amounts *)scratch->pending,
                      (Amounts *)block->loads,
                      block->hops,
                      {word_count, scratch->waiting, 0},
                      {word_count, scratch->turning, 0},
                      .steps = 0};
  find_room_for_lines(&search);
  return search;
}

KERNEL_INLINE void go_to_next_destination(RowSearch *search, const BlockNetwork *network, size_t size) {
  size_t count = search->graph.vertex_count;
  search->order += count;
  search->turns += count;
  search->through += count;
  search->distances += count * CASE_LANES * size;
  search->hops += network->link_count;
}

KERNEL_INLINE void set_length(RowSearch *search, const CaseBlock *block, uint32_t link, size_t size) {
  const LaneGraph *graph = &search->graph;
  Register *row = row_of(search->lengths, link, size);
  save_row(search, row, size);
  FOR_EACH_REGISTER (i, size)
    row[i] = replace_lanes(spread_word(graph->lengths[link]), spread_word(graph->down_length),
                           block->down_lanes[link] >> i * VECTOR_BYTES / size, size);
}

KERNEL_INLINE void route_anew_in_size(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch,
                                      size_t size) {
  RowSearch search = start_search(network, block, scratch, count_words(network));
  for (uint32_t link = 0; link < network->link_count; link++)
    set_length(&search, block, link, size);
  for (uint32_t left = network->destination_count; left;
       left--, go_to_next_destination(&search, network, size)) {
    find_distances_anew(&search, size);
    repair_loads(&search, size);
    scratch->line_count = scratch->hops.count = 0;
    find_room_for_lines(&search);
  }
  scratch->steps += search.steps;
}

KERNEL_INLINE void reroute_in_size(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch,
                                   IndexList links, size_t word_count, size_t size) {
  RowSearch search = start_search(network, block, scratch, word_count);
  const LaneGraph *graph = &search.graph;
  FOR_EACH (link, links)
    set_length(&search, block, *link, size);
  for (uint32_t left = network->destination_count; left;
       left--, go_to_next_destination(&search, network, size)) {
    CaseSet concerned = 0;
    FOR_EACH (link, links) {
      CaseSet lanes =
          search.hops[*link] | lanes_no_longer(row_of(search.distances, graph->tails[*link], size),
                                               row_of(search.distances, graph->heads[*link], size),
                                               row_of(search.lengths, *link, size), size);
      mark_if(&search.waiting, search.turns[graph->tails[*link]], lanes);
      concerned |= lanes;
    }
    if (!concerned)
      continue;
    repair_distances(&search, size);
    repair_loads(&search, size);
  }
  count_saved_lines(&search);
  scratch->steps += search.steps;
}

static KERNEL_TARGET void route_anew(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch) {
  if (network->graph.distance_size == sizeof(uint16_t))
    route_anew_in_size(network, block, scratch, sizeof(uint16_t));
  else
    route_anew_in_size(network, block, scratch, sizeof(uint32_t));
}

static KERNEL_TARGET void reroute(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch,
                                  IndexList links) {
  size_t word_count = count_words(network);
  if (network->graph.distance_size == sizeof(uint32_t))
    reroute_in_size(network, block, scratch, links, word_count, sizeof(uint32_t));
  else if (word_count == 1)
    reroute_in_size(network, block, scratch, links, 1, sizeof(uint16_t));
  else
    reroute_in_size(network, block, scratch, links, word_count, sizeof(uint16_t));
}

static KERNEL_TARGET void undo_changes(BlockScratch *scratch) {
  const CacheLine *lines = scratch->lines;
  CacheLine **places = scratch->line_places;
  for (size_t line = scratch->line_count; line--;)
    for (size_t i = 0; i < sizeof(CacheLine) / VECTOR_BYTES; i++)
      ((Register *)places[line])[i] = ((const Register *)&lines[line])[i];
  scratch->line_count = 0;
  while (scratch->hops.count) {
    SavedHops saved = POP(scratch->hops);
    *saved.place = saved.earlier;
  }
}

KERNEL_INLINE void add_up_attachments(const BlockNetwork *network, Amounts *loads) {
  for (uint32_t gauge = network->link_count; gauge < network->gauge_count; gauge++) {
    loads[gauge] = amounts_of(0);
    FOR_EACH (link, index_list(&network->attachments, gauge - network->link_count))
      add_amounts(&loads[gauge], &loads[*link]);
  }
}

static KERNEL_TARGET void score_block(const BlockNetwork *network, CaseBlock *block, CostCurve curve) {
  Amounts *loads = (Amounts *)block->loads, costs = amounts_of(0), peaks = costs;
  const Amounts *per_amount = (const Amounts *)block->per_amount,
                *emphasis = (const Amounts *)block->emphasis;
  add_up_attachments(network, loads);
  for (uint32_t gauge = 0; gauge < network->gauge_count; gauge++) {
    Amounts cost;
    FOR_EACH_REGISTER (i, sizeof(float)) {
      Floats fullness = loads[gauge].parts[i] * per_amount[gauge].parts[i];
      peaks.parts[i] = greater_of(peaks.parts[i], fullness);
      cost.parts[i] =
          greater_of(fullness * curve.scale * emphasis[gauge].parts[i], (Floats){0} + curve.floor);
    }
    for (unsigned left = curve.squarings; left; left--)
      FOR_EACH_REGISTER (i, sizeof(float))
        cost.parts[i] *= cost.parts[i];
    add_amounts(&costs, &cost);
  }
  *(Amounts *)&block->costs = costs;
  *(Amounts *)&block->peaks = peaks;
}
