// After Ramalingam and Reps. A switch that loses its last best link is an orphan, and the best links into an
// orphan are lost in turn. All other switches keep their distances, so Dijkstra's search covers the orphans
// alone. Mispredicted branches would be most of the cost, so the inner loops compute instead of testing.
#include "common/routing/shortest_paths.h"

#include "common/routing/switch_queue.h"

// A copy, in a local variable, of what a repair reads and counts. The compiler keeps it in registers, where
// it would load the outage's members again after each store to a limb.
typedef struct {
  ShortestPaths *paths;
  const LinkWord *words;
  const LinkEnds *ends;
  const Arrival *arrivals;
  const uint32_t *first_arrival;
  const Limb *lengths, *infinity;
  Limb *best, *distances, *sum;
  uint64_t number, *last_repair;
  PathChange *next_change;
  Limb *saved;
  size_t saved_count;
  SwitchIndex *orphans;
  size_t orphan_count;
  size_t width;
  bool is_plain;
} Repair;

BY_WIDTH Repair start_repair(ShortestPaths *paths, bool is_plain) {
  Outage *outage = paths->outage;
  return (Repair){.paths = paths,
                  .words = outage->words.items,
                  .ends = outage->ends,
                  .arrivals = outage->graph->arrivals,
                  .first_arrival = outage->graph->first_arrival,
                  .lengths = outage->lengths,
                  .infinity = outage->infinity,
                  .best = paths->best,
                  .distances = paths->distances,
                  .sum = outage->sum,
                  .number = ++outage->repair_count,
                  .last_repair = outage->last_repair,
                  .next_change = outage->changes.items + outage->changes.count,
                  .saved = outage->saved.items,
                  .saved_count = outage->saved.count,
                  .orphans = outage->orphans.items,
                  .width = is_plain ? 1 : outage->width,
                  .is_plain = is_plain};
}

BY_WIDTH void drop_if_best(Repair *repair, SwitchIndex from, LinkIndex link) {
  uint32_t own_word = repair->is_plain ? from : repair->ends[link].word;
  Limb bit = repair->best[own_word] & (Limb)1 << repair->ends[link].bit;
  if (!bit)
    return;
  if (repair->last_repair[from] != repair->number) {
    repair->last_repair[from] = repair->number;
    *repair->next_change++ = (PathChange){repair->paths, from, repair->saved_count};
    FOR_EACH_WORD_IF(repair->is_plain, word, repair->words, from)
    repair->saved[repair->saved_count++] = repair->best[word];
    limbs_copy(repair->saved + repair->saved_count, repair->distances + from * repair->width, repair->width);
    repair->saved_count += repair->width;
  }
  repair->best[own_word] ^= bit;
  Limb left = 0;
  FOR_EACH_WORD_IF(repair->is_plain, word, repair->words, from)
  left |= repair->best[word];
  repair->orphans[repair->orphan_count] = from;
  repair->orphan_count += !left;
}

BY_WIDTH void find_orphans(Repair *repair, IndexList cut) {
  FOR_EACH (link, cut)
    drop_if_best(repair, repair->ends[*link].from, *link);
  for (size_t i = 0; i < repair->orphan_count; i++) {
    SwitchIndex orphan = repair->orphans[i];
    limbs_copy(repair->distances + orphan * repair->width, repair->infinity, repair->width);
    const Arrival *end = repair->arrivals + repair->first_arrival[orphan + 1];
    for (const Arrival *arrival = repair->arrivals + repair->first_arrival[orphan]; arrival < end; arrival++)
      drop_if_best(repair, arrival->from, arrival->link);
  }
}

// Takes a link of an orphan as a best one if no other is known to be better. Returns whether it shortens the
// distance.
BY_WIDTH bool relax(const Repair *repair, SwitchIndex from, LinkIndex link, SwitchIndex to) {
  size_t width = repair->width;
  Limb narrow;
  Limb *sum = repair->is_plain ? &narrow : repair->sum;
  Limb *distance = repair->distances + from * width;
  limbs_add(sum, repair->distances + to * width, repair->lengths + link * width, width);
  if (limbs_less(distance, sum, width) || !limbs_less(sum, repair->infinity, width))
    return false;
  bool is_shorter = !limbs_equal(sum, distance, width);
  limbs_copy(distance, sum, width);
  FOR_EACH_WORD_IF(repair->is_plain, word, repair->words, from)
  repair->best[word] &= (Limb)is_shorter - 1;
  repair->best[repair->is_plain ? from : repair->ends[link].word] |= (Limb)1 << repair->ends[link].bit;
  return is_shorter;
}

// Relaxes all links of an orphan. Returns whether it has a path so far.
BY_WIDTH bool relax_all(const Repair *repair, SwitchIndex at) {
  if (!repair->is_plain) {
    bool has_path = false;
    FOR_EACH_LINK (link, repair->paths->outage->graph->topology, at)
      has_path |= relax(repair, at, link, repair->ends[link].to);
    return has_path;
  }
  Limb least = *repair->infinity - 1; // no path is as long
  Limb bits = 0;
  LinkWord links = repair->words[at];
  Limb bit = 1;
  for (LinkIndex link = links.first; link < links.end; link++, bit *= 2) {
    Limb sum = repair->distances[repair->ends[link].to] + repair->lengths[link];
    bits = (bits & -(Limb)(sum >= least)) | (bit & -(Limb)(sum <= least));
    least = sum < least ? sum : least;
  }
  repair->best[at] = bits;
  repair->distances[at] = least + !bits;
  return bits;
}

// Finds the distances and best links of the orphans, whose distances must be infinite.
BY_WIDTH void settle_orphans(const Repair *repair) {
  Outage *outage = repair->paths->outage;
  SwitchQueue queue = {outage->queue, outage->queue_position, repair->distances, repair->width, 0};
  for (size_t i = 0; i < repair->orphan_count; i++)
    if (relax_all(repair, repair->orphans[i]))
      queue_offer(&queue, repair->orphans[i]);
  SwitchIndex *settled = outage->settled.items;
  size_t count = 0;
  while (queue.count) {
    SwitchIndex here = settled[count++] = queue_pop(&queue);
    if (count == repair->orphan_count)
      break;
    const Arrival *end = repair->arrivals + repair->first_arrival[here + 1];
    for (const Arrival *arrival = repair->arrivals + repair->first_arrival[here]; arrival < end; arrival++)
      if (relax(repair, arrival->from, arrival->link, here))
        queue_offer(&queue, arrival->from);
  }
  outage->settled.count = count;
  outage->orphans.count = repair->orphan_count;
}

BY_WIDTH void repair_paths(ShortestPaths *paths, bool is_plain) {
  Outage *outage = paths->outage;
  Repair repair = start_repair(paths, is_plain);
  find_orphans(&repair, latest_cut(outage));
  outage->changes.count = (size_t)(repair.next_change - outage->changes.items);
  outage->saved.count = repair.saved_count;
  settle_orphans(&repair);
}

// A repair changes each switch at most once, so this is all the room that it can need.
static void reserve_changes(Outage *outage) {
  size_t switch_count = outage->graph->topology->switches.count;
  RESERVE(outage->changes, outage->changes.count + switch_count);
  RESERVE(outage->saved, outage->saved.count + outage->words.count + switch_count * outage->width);
}

void shortest_paths_repair(ShortestPaths *paths) {
  reserve_changes(paths->outage);
  if (paths->outage->is_plain)
    repair_paths(paths, true);
  else
    repair_paths(paths, false);
}

BY_WIDTH void find_paths(ShortestPaths *paths, SwitchSet destinations, bool is_plain) {
  Repair repair = start_repair(paths, is_plain);
  for (SwitchIndex at = 0; at < paths->outage->graph->topology->switches.count; at++)
    if (!has_switch(destinations, at)) {
      limbs_copy(repair.distances + at * repair.width, repair.infinity, repair.width);
      repair.orphans[repair.orphan_count++] = at;
    }
  settle_orphans(&repair);
}

ShortestPaths shortest_paths_to(Outage *outage, SwitchSet destinations) {
  size_t limb_count = outage->words.count + outage->graph->topology->switches.count * outage->width;
  Limb *limbs = allocate_zeroed(limb_count, sizeof(Limb));
  ShortestPaths paths = {outage, limbs, limbs + outage->words.count};
  reserve_changes(outage);
  if (outage->is_plain)
    find_paths(&paths, destinations, true);
  else
    find_paths(&paths, destinations, false);
  return paths;
}

void shortest_paths_release(ShortestPaths *paths) {
  free(paths->best);
  *paths = (ShortestPaths){0};
}
