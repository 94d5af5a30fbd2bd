// Each switch whose best links change takes back all that it sent on the old ones, and sends it again on the
// new. Every other switch passes on only the difference in what reaches it, which is 0 once the old and the
// new paths have met. Switches take their turns farthest first, so each has one.
#include "common/load/reroute.h"

#include "common/risk/switch_queue.h"

// Lives in a local variable, so that the compiler sees the constants in it.
typedef struct {
  Flows *flows;
  const LinkWord *words;
  const LinkEnds *ends;
  const ShortestPaths *paths;
  Limb *through, *pending, *loads;
  SwitchQueue queue;
  size_t width;
  bool is_last;
} Rerouting;

// The queue position of a switch that gets its turn without the queue, or needs none.
enum { NEVER_QUEUED = 1 };

Divisor divisor_of(uint32_t number) {
  unsigned shift = (unsigned)__builtin_ctz(number);
  Limb odd = number >> shift;
  Limb inverse = odd;
  while (inverse * odd != 1)
    inverse *= 2 - inverse * odd; // Newton's step doubles the bits that are right
  return (Divisor){inverse, shift};
}

static void divide_slowly(Flows *flows, Limb *share, const Limb *amount, uint32_t count) {
  mp_size_t width = (mp_size_t)flows->width;
  bool is_negative = amount[width - 1] >> (LIMB_BITS - 1);
  if (is_negative)
    mpn_neg(share, amount, width);
  Limb remainder = mpn_divrem_1(share, 0, is_negative ? share : amount, width, count);
  if (is_negative)
    mpn_neg(share, share, width);
  if (remainder && !flows->missing_factor)
    flows->missing_factor = count / (uint32_t)mpn_gcd_1(&remainder, 1, count);
}

BY_WIDTH void divide(const Rerouting *step, Limb *share, const Limb *amount, uint32_t count) {
  if (step->width == 1) {
    Divisor divisor = step->flows->divisors[count];
    int64_t product = 0;
    *share = (Limb)((int64_t)*amount >> divisor.shift) * divisor.inverse;
    if (!__builtin_mul_overflow((int64_t)*share, (int64_t)count, &product) && product == (int64_t)*amount)
      return;
  }
  divide_slowly(step->flows, step->flows->share, amount, count);
  limbs_copy(share, step->flows->share, step->width);
}

BY_WIDTH void enqueue(Rerouting *step, SwitchIndex at) {
  if (!step->queue.position[at])
    queue_offer(&step->queue, at);
}

BY_WIDTH void carry(Rerouting *step, LinkIndex link, const Limb *amount, bool is_taken_back) {
  size_t width = step->width;
  SwitchIndex to = step->ends[link].to;
  Limb *load = step->loads + link * width;
  Limb *pending = step->pending + to * width;
  if (is_taken_back) {
    limbs_subtract(load, load, amount, width);
    limbs_subtract(pending, pending, amount, width);
  } else {
    limbs_add(load, load, amount, width);
    limbs_add(pending, pending, amount, width);
  }
  enqueue(step, to);
}

// Splits an amount among the best links of a switch, which has some. With `old_links`, their words as a
// PathChange saves them, the amount is taken back from those.
BY_WIDTH void spread(Rerouting *step, SwitchIndex at, const Limb *amount, const Limb *old_links) {
  const Limb *best = step->paths->best;
  Limb bits = old_links ? *old_links : best[at];
  if (!(bits & (bits - 1)) && step->words[at].next == NO_HANDLE) {
    carry(step, step->words[at].first + (LinkIndex)__builtin_ctzl(bits), amount, old_links);
    return;
  }
  uint32_t count = 0;
  size_t i = 0;
  FOR_EACH_WORD (word, step->words, at)
    FOR_EACH_BIT (link, old_links ? old_links[i++] : best[word], step->words[word].first) {
      if (step->flows->question->takes_one_link) {
        carry(step, (LinkIndex)link, amount, old_links);
        return;
      }
      count++;
    }
  Limb narrow;
  Limb *share = step->width == 1 ? &narrow : step->flows->share;
  divide(step, share, amount, count);
  i = 0;
  FOR_EACH_WORD (word, step->words, at)
    FOR_EACH_BIT (link, old_links ? old_links[i++] : best[word], step->words[word].first)
      carry(step, (LinkIndex)link, share, old_links);
}

// Room has been reserved.
BY_WIDTH void remember(const Rerouting *step, const Limb *through) {
  Flows *flows = step->flows;
  flows->changed.items[flows->changed.count++] = (size_t)(through - flows->through) / step->width;
  limbs_copy(flows->earlier.items + flows->earlier.count, through, step->width);
  flows->earlier.count += step->width;
}

BY_WIDTH void take_back(Rerouting *step, PathChange change) {
  size_t width = step->width;
  Limb *through = step->through + change.at * width;
  Limb *pending = step->pending + change.at * width;
  if (limbs_are_zero(through, width))
    return;
  spread(step, change.at, through, step->flows->outage->saved.items + change.saved);
  limbs_add(pending, pending, through, width);
  enqueue(step, change.at);
  if (!step->is_last) {
    remember(step, through);
    limbs_clear(through, width);
  }
}

BY_WIDTH void pass_on(Rerouting *step, SwitchIndex at, bool has_links) {
  size_t width = step->width;
  Limb *through = step->through + at * width;
  Limb *pending = step->pending + at * width;
  Limb *lost = step->loads + (step->flows->load_count - 1) * width;
  if (limbs_are_zero(pending, width))
    return;
  if (has_links)
    spread(step, at, pending, NULL);
  else
    limbs_add(lost, lost, pending, width);
  if (!step->is_last) {
    remember(step, through);
    limbs_add(through, through, pending, width);
  }
  limbs_clear(pending, width);
}

// Only orphans send to orphans, and the search for their paths has sorted them, so they skip the queue.
BY_WIDTH void move_traffic(Flows *flows, size_t index, size_t first_change, Limb *loads, bool is_last, size_t width,
                           size_t distance_width) {
  const Outage *outage = flows->outage;
  const Destination *destination = &flows->destinations.items[index];
  uint32_t *position = outage->queue_position;
  Rerouting step = {.flows = flows,
                    .words = outage->words.items,
                    .ends = outage->ends,
                    .paths = &destination->paths,
                    .through = flows->through + index * flows->switch_count * width,
                    .pending = flows->pending,
                    .loads = loads,
                    .queue = {outage->queue, position, destination->paths.distances, distance_width, true, 0},
                    .width = width,
                    .is_last = is_last};
  position[destination->at] = NEVER_QUEUED;
  FOR_EACH (orphan, outage->orphans)
    position[*orphan] = NEVER_QUEUED;
  for (size_t i = first_change; i < outage->changes.count; i++)
    take_back(&step, outage->changes.items[i]);
  for (size_t i = outage->settled.count; i--;) {
    pass_on(&step, outage->settled.items[i], true);
    position[outage->settled.items[i]] = 0;
  }
  if (outage->settled.count < outage->orphans.count)
    FOR_EACH (orphan, outage->orphans) {
      pass_on(&step, *orphan, false);
      position[*orphan] = 0;
    }
  while (step.queue.count)
    pass_on(&step, queue_pop(&step.queue), true);
  position[destination->at] = 0;
  limbs_clear(flows->pending + destination->at * width, width);
}

// Nearly all time goes to last failures, and most inputs need one limb, or two if volumes have many digits.
static void move_last(Flows *flows, size_t index, size_t first_change, Limb *loads) {
  if (flows->width == 1 && flows->outage->width == 1)
    move_traffic(flows, index, first_change, loads, true, 1, 1);
  else if (flows->width == 2 && flows->outage->width == 1)
    move_traffic(flows, index, first_change, loads, true, 2, 1);
  else
    move_traffic(flows, index, first_change, loads, true, flows->width, flows->outage->width);
}

static void move_and_remember(Flows *flows, size_t index, size_t first_change, Limb *loads) {
  size_t most = 2 * flows->switch_count; // each switch takes back once, and passes on once
  RESERVE(flows->changed, flows->changed.count + most);
  RESERVE(flows->earlier, flows->earlier.count + most * flows->width);
  if (flows->width == 1 && flows->outage->width == 1)
    move_traffic(flows, index, first_change, loads, false, 1, 1);
  else
    move_traffic(flows, index, first_change, loads, false, flows->width, flows->outage->width);
}

void route_destination(Flows *flows, size_t destination, Limb *loads) {
  move_and_remember(flows, destination, flows->outage->changes.count, loads);
}

void reroute_destination(Flows *flows, size_t destination, bool is_last, Limb *loads) {
  size_t first_change = flows->outage->changes.count;
  shortest_paths_repair(&flows->destinations.items[destination].paths);
  if (is_last) {
    move_last(flows, destination, first_change, loads);
    outage_undo_repairs(flows->outage, first_change);
  } else {
    move_and_remember(flows, destination, first_change, loads);
  }
}
