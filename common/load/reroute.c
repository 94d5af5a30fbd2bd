// Each switch whose best links change takes back all that it sent on the old ones, and sends it again on the
// new. Every other switch passes on only the difference in what reaches it, which is 0 once the old and the
// new paths have met. Switches take their turns farthest first, so each has one.
#include "common/load/reroute.h"

// A copy, in a local variable, of what a step reads, so that the compiler sees the constants in it and keeps
// the rest in registers.
typedef struct {
  Flows *flows;
  const LinkWord *words;
  const LinkEnds *ends;
  const Limb *best;
  const uint32_t *turns;
  Limb *through, *pending, *loads, *waiting;
  size_t width;
  bool is_plain, takes_one_link;
  bool is_trial; // only the loads change, which are then a Difference
  Limb *touched;
} Rerouting;

Divisor divisor_of(uint32_t number) {
  unsigned shift = (unsigned)__builtin_ctz(number);
  Limb odd = number >> shift;
  Limb inverse = odd;
  while (inverse * odd != 1)
    inverse *= 2 - inverse * odd; // Newton's step doubles the bits that are right
  return (Divisor){inverse, shift};
}

// Jebelean's exact division, from the lowest limb up, of an amount that may be negative. What it carries out
// at the top shows whether the division was exact.
BY_WIDTH void divide(const Rerouting *step, Limb *share, const Limb *amount, uint32_t count) {
  __extension__ typedef unsigned __int128 Product;
  Divisor divisor = step->flows->divisors[count];
  Limb odd = count >> divisor.shift;
  Limb sign = -(amount[step->width - 1] >> (LIMB_BITS - 1));
  Limb carry = 0;
  for (size_t i = 0; i < step->width; i++) {
    Limb above = i + 1 < step->width ? amount[i + 1] : sign;
    Limb limb = amount[i] >> divisor.shift | above << 1 << (LIMB_BITS - 1 - divisor.shift);
    share[i] = (limb - carry) * divisor.inverse;
    carry = (limb < carry) + (Limb)((Product)share[i] * odd >> LIMB_BITS);
  }
  bool lacks_two = amount[0] & (((Limb)1 << divisor.shift) - 1);
  if ((lacks_two || carry != ((odd - 1) & sign)) && !step->flows->missing_factor)
    step->flows->missing_factor = lacks_two ? 1U << divisor.shift : (uint32_t)odd;
}

BY_WIDTH void await_turn(const Rerouting *step, SwitchIndex at) {
  step->waiting[step->turns[at] / LIMB_BITS] |= (Limb)1 << step->turns[at] % LIMB_BITS;
}

BY_WIDTH void skip_turn(const Rerouting *step, SwitchIndex at) {
  step->waiting[step->turns[at] / LIMB_BITS] &= ~((Limb)1 << step->turns[at] % LIMB_BITS);
}

BY_WIDTH Limb *touch_load(const Rerouting *step, size_t link) {
  if (step->is_trial)
    step->touched[link / LIMB_BITS] |= (Limb)1 << link % LIMB_BITS;
  return step->loads + link * step->width;
}

BY_WIDTH void carry(const Rerouting *step, size_t link, const Limb *amount, bool is_taken_back) {
  size_t width = step->width;
  SwitchIndex to = step->ends[link].to;
  Limb *load = touch_load(step, link);
  Limb *pending = step->pending + to * width;
  if (is_taken_back) {
    limbs_subtract(load, load, amount, width);
    limbs_subtract(pending, pending, amount, width);
  } else {
    limbs_add(load, load, amount, width);
    limbs_add(pending, pending, amount, width);
  }
  await_turn(step, to);
}

// Splits an amount among the best links of a switch, which has some. If it `is_taken_back`, they are the
// `old_links`, as a PathChange saves their words.
BY_WIDTH void spread(const Rerouting *step, SwitchIndex at, const Limb *amount, bool is_taken_back,
                     const Limb *old_links) {
  Limb bits = is_taken_back ? *old_links : step->best[at];
  if (step->is_plain && (step->takes_one_link || !(bits & (bits - 1)))) {
    carry(step, step->words[at].first + (size_t)__builtin_ctzl(bits), amount, is_taken_back);
    return;
  }
  uint32_t count = 0;
  const Limb *old = old_links;
  FOR_EACH_WORD_IF(step->is_plain, word, step->words, at)
  FOR_EACH_BIT (link, is_taken_back ? *old++ : step->best[word], step->words[word].first) {
    if (!step->is_plain && step->takes_one_link) {
      carry(step, link, amount, is_taken_back);
      return;
    }
    count++;
  }
  Limb narrow[2];
  Limb *share = step->width <= LENGTH(narrow) ? narrow : step->flows->share;
  divide(step, share, amount, count);
  old = old_links;
  FOR_EACH_WORD_IF(step->is_plain, word, step->words, at)
  FOR_EACH_BIT (link, is_taken_back ? *old++ : step->best[word], step->words[word].first)
    carry(step, link, share, is_taken_back);
}

// Room has been reserved.
BY_WIDTH void remember(const Rerouting *step, const Limb *through) {
  Flows *flows = step->flows;
  flows->changed.items[flows->changed.count++] = (size_t)(through - flows->through) / step->width;
  limbs_copy(flows->earlier.items + flows->earlier.count, through, step->width);
  flows->earlier.count += step->width;
}

BY_WIDTH void take_back(const Rerouting *step, SwitchIndex at, const Limb *old_links) {
  size_t width = step->width;
  Limb *through = step->through + at * width;
  Limb *pending = step->pending + at * width;
  if (limbs_are_zero(through, width))
    return;
  spread(step, at, through, true, old_links);
  limbs_add(pending, pending, through, width);
  await_turn(step, at);
  if (!step->is_trial) {
    remember(step, through);
    limbs_clear(through, width);
  }
}

BY_WIDTH void pass_on(const Rerouting *step, SwitchIndex at, bool has_links) {
  size_t width = step->width;
  Limb *through = step->through + at * width;
  Limb *pending = step->pending + at * width;
  skip_turn(step, at);
  if (limbs_are_zero(pending, width))
    return;
  if (has_links) {
    spread(step, at, pending, false, NULL);
  } else {
    Limb *lost = touch_load(step, step->flows->load_count - 1);
    limbs_add(lost, lost, pending, width);
  }
  if (!step->is_trial) {
    remember(step, through);
    limbs_add(through, through, pending, width);
  }
  limbs_clear(pending, width);
}

// Only orphans send to orphans, so they go first, as the search for their paths has sorted them. The others
// are as far as they were, and keep the order that they had.
BY_WIDTH void move_traffic(Flows *flows, size_t index, size_t first_change, LoadDifference loads,
                           bool is_trial, size_t width, bool is_plain) {
  const Outage *outage = flows->outage;
  const Destination *destination = &flows->destinations.items[index];
  const Rerouting step = {.flows = flows,
                          .words = outage->words.items,
                          .ends = outage->ends,
                          .best = destination->paths.best,
                          .turns = destination->order.turns,
                          .through = flows->through + index * flows->switch_count * width,
                          .pending = flows->pending,
                          .loads = loads.amounts,
                          .touched = loads.touched,
                          .waiting = flows->waiting,
                          .width = width,
                          .is_plain = is_plain,
                          .is_trial = is_trial,
                          .takes_one_link = flows->question->takes_one_link};
  const Limb *saved = outage->saved.items;
  const PathChange *end = outage->changes.items + outage->changes.count;
  for (const PathChange *change = outage->changes.items + first_change; change < end; change++)
    take_back(&step, change->at, saved + change->saved);
  for (size_t i = outage->settled.count; i--;)
    pass_on(&step, outage->settled.items[i], true);
  if (outage->settled.count < outage->orphans.count)
    FOR_EACH (orphan, outage->orphans)
      pass_on(&step, *orphan, false);
  const SwitchIndex *switches = destination->order.switches;
  for (size_t word = limbs_for_bits(flows->switch_count); word--;)
    while (step.waiting[word] > (word == 0)) // turn 0 is the destination's
      pass_on(&step, switches[word * LIMB_BITS + LIMB_BITS - 1 - (size_t)__builtin_clzl(step.waiting[word])],
              true);
  step.waiting[0] = 0;
  limbs_clear(step.pending + destination->at * width, width);
}

static void move_and_remember(Flows *flows, size_t index, size_t first_change, Limb *loads) {
  size_t most = 2 * flows->switch_count; // each switch takes back once, and passes on once
  RESERVE(flows->changed, flows->changed.count + most);
  RESERVE(flows->earlier, flows->earlier.count + most * flows->width);
  if (flows->width == 1 && flows->outage->is_plain)
    move_traffic(flows, index, first_change, (LoadDifference){loads, NULL}, false, 1, true);
  else
    move_traffic(flows, index, first_change, (LoadDifference){loads, NULL}, false, flows->width, false);
}

void route_destination(Flows *flows, size_t index, Limb *loads) {
  move_and_remember(flows, index, flows->outage->changes.count, loads);
}

void reroute_destination(Flows *flows, size_t index, Limb *loads) {
  Destination *destination = &flows->destinations.items[index];
  size_t first_change = flows->outage->changes.count;
  shortest_paths_repair(&destination->paths);
  move_and_remember(flows, index, first_change, loads);
  if (flows->outage->orphans.count)
    PUSH(flows->reordered,
         (Reordering){&destination->order, order_follow_repair(&destination->order, &destination->paths)});
}

// A risk makes no difference unless it cuts a best link of a switch that has traffic to send.
BY_WIDTH void try_risks(Flows *flows, size_t index, IndexList risks, size_t width, bool is_plain) {
  Outage *outage = flows->outage;
  ShortestPaths *paths = &flows->destinations.items[index].paths;
  const Limb *through = flows->through + index * flows->switch_count * width;
  Limb relevant = 0;
  for (size_t i = 0; i < risks.count; i++) {
    IndexList links = index_list(&outage->risks->links, risks.items[i]);
    FOR_EACH (link, links) {
      LinkEnds ends = outage->ends[*link];
      relevant |= (paths->best[ends.word] >> ends.bit & !limbs_are_zero(through + ends.from * width, width))
                  << i;
    }
  }
  size_t first_change = outage->changes.count;
  FOR_EACH_BIT (i, relevant, 0) {
    outage_fail(outage, risks.items[i]);
    shortest_paths_repair(paths);
    move_traffic(flows, index, first_change, flows->differences[i], true, width, is_plain);
    outage_restore(outage);
  }
}

// Nearly all the time goes here. Most inputs need one limb, or two if their volumes have many digits.
void try_on_destination(Flows *flows, size_t index, IndexList risks) {
  _Static_assert((int)MOST_TRIED <= (int)LIMB_BITS, "a limb has a bit for each risk");
  if (flows->width == 1 && flows->outage->is_plain)
    try_risks(flows, index, risks, 1, true);
  else if (flows->width == 2 && flows->outage->is_plain)
    try_risks(flows, index, risks, 2, true);
  else
    try_risks(flows, index, risks, flows->width, false);
}
