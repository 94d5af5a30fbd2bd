// After Ramalingam and Reps. A switch that loses its last best link is an orphan, and the best links into an
// orphan are lost in turn. All other switches keep their distances, so Dijkstra's search covers the orphans
// alone.
#include "common/risk/repair.h"

#include "common/risk/switch_queue.h"

// A repair changes each switch at most once, so this is all the room that it can need.
static void reserve_changes(Outage *outage) {
  size_t switch_count = outage->graph->topology->switches.count;
  RESERVE(outage->changes, outage->changes.count + switch_count);
  RESERVE(outage->saved, outage->saved.count + outage->words.count + switch_count * outage->width);
}

BY_WIDTH void save_switch(ShortestPaths *paths, SwitchIndex at, size_t width) {
  Outage *outage = paths->outage;
  size_t end = outage->saved.count;
  outage->changes.items[outage->changes.count++] = (PathChange){paths, at, end};
  FOR_EACH_WORD(word, outage->words.items, at)
  outage->saved.items[end++] = paths->best[word];
  limbs_copy(outage->saved.items + end, paths->distances + at * width, width);
  outage->saved.count = end + width;
  outage->last_repair[at] = outage->repair_count;
}

BY_WIDTH void drop_if_best(ShortestPaths *paths, LinkIndex link, size_t width) {
  Outage *outage = paths->outage;
  if (!is_best_link(paths, link))
    return;
  LinkEnds ends = outage->ends[link];
  if (outage->last_repair[ends.from] != outage->repair_count)
    save_switch(paths, ends.from, width);
  paths->best[ends.word] ^= (Limb)1 << ends.bit;
  Limb left = 0;
  FOR_EACH_WORD(word, outage->words.items, ends.from)
  left |= paths->best[word];
  outage->orphans.items[outage->orphans.count] = ends.from;
  outage->orphans.count += !left;
}

// Room for a number, which for one limb is a register.
BY_WIDTH Limb *scratch(const Outage *outage, Limb *narrow, size_t index, size_t width) {
  return width == 1 ? narrow : outage->sums + index * width;
}

// Gives a switch the best distance that its neighbours offer so far. Returns whether that is finite.
BY_WIDTH bool estimate_distance(ShortestPaths *paths, SwitchIndex at, size_t width) {
  const Outage *outage = paths->outage;
  Limb narrow[2];
  Limb *sum = scratch(outage, &narrow[0], 0, width);
  Limb *least = scratch(outage, &narrow[1], 1, width);
  limbs_copy(least, outage->infinity, width);
  FOR_EACH_LINK (link, outage->graph->topology, at) {
    limbs_add(sum, paths->distances + outage->ends[link].to * width, outage->lengths + link * width, width);
    if (limbs_less(sum, least, width))
      limbs_copy(least, sum, width);
  }
  limbs_copy(paths->distances + at * width, least, width);
  return limbs_less(least, outage->infinity, width);
}

BY_WIDTH void mark_best_links(ShortestPaths *paths, SwitchIndex at, size_t width) {
  const Outage *outage = paths->outage;
  Limb narrow;
  Limb *sum = scratch(outage, &narrow, 0, width);
  FOR_EACH_WORD(word, outage->words.items, at) {
    Limb bits = 0;
    LinkWord links = outage->words.items[word];
    for (LinkIndex link = links.end; link-- > links.first;) {
      limbs_add(sum, paths->distances + outage->ends[link].to * width, outage->lengths + link * width, width);
      bits = 2 * bits + limbs_equal(sum, paths->distances + at * width, width);
    }
    paths->best[word] = bits;
  }
}

// Finds the distances and best links of the orphans, whose distances must be infinite.
BY_WIDTH void settle_orphans(ShortestPaths *paths, size_t width) {
  Outage *outage = paths->outage;
  SwitchQueue queue = {outage->queue, outage->queue_position, paths->distances, width, false, 0};
  FOR_EACH (orphan, outage->orphans)
    if (estimate_distance(paths, *orphan, width))
      queue_offer(&queue, *orphan);
  Limb narrow;
  Limb *sum = scratch(outage, &narrow, 0, width);
  while (queue.count) {
    SwitchIndex here = queue_pop(&queue);
    mark_best_links(paths, here, width);
    outage->settled.items[outage->settled.count++] = here;
    if (outage->settled.count == outage->orphans.count)
      break;
    FOR_EACH_ARRIVAL(arrival, outage->graph, here) {
      limbs_add(sum, paths->distances + here * width, outage->lengths + arrival->link * width, width);
      if (limbs_less(sum, paths->distances + arrival->from * width, width)) {
        limbs_copy(paths->distances + arrival->from * width, sum, width);
        queue_offer(&queue, arrival->from);
      }
    }
  }
}

BY_WIDTH void repair(ShortestPaths *paths, size_t width) {
  Outage *outage = paths->outage;
  IndexList cut = latest_cut(outage);
  FOR_EACH (link, cut)
    drop_if_best(paths, *link, width);
  for (size_t i = 0; i < outage->orphans.count; i++) {
    SwitchIndex orphan = outage->orphans.items[i];
    limbs_copy(paths->distances + orphan * width, outage->infinity, width);
    FOR_EACH_ARRIVAL(arrival, outage->graph, orphan)
    drop_if_best(paths, arrival->link, width);
  }
  settle_orphans(paths, width);
}

void shortest_paths_repair(ShortestPaths *paths) {
  Outage *outage = paths->outage;
  outage->repair_count++;
  outage->orphans.count = outage->settled.count = 0;
  reserve_changes(outage);
  if (outage->width == 1)
    repair(paths, 1);
  else
    repair(paths, outage->width);
}

ShortestPaths shortest_paths_to(Outage *outage, SwitchSet destinations) {
  size_t switch_count = outage->graph->topology->switches.count;
  size_t width = outage->width;
  ShortestPaths paths = {outage, allocate_zeroed(outage->words.count + switch_count * width, sizeof(Limb)),
                         NULL};
  paths.distances = paths.best + outage->words.count;
  outage->orphans.count = outage->settled.count = 0;
  for (SwitchIndex at = 0; at < switch_count; at++)
    if (!has_switch(destinations, at)) {
      limbs_copy(paths.distances + at * width, outage->infinity, width);
      outage->orphans.items[outage->orphans.count++] = at;
    }
  if (width == 1)
    settle_orphans(&paths, 1);
  else
    settle_orphans(&paths, width);
  return paths;
}

void shortest_paths_release(ShortestPaths *paths) {
  free(paths->best);
  *paths = (ShortestPaths){0};
}
