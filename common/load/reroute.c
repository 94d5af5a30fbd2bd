// Each switch whose next hops change takes back all that it sent on the old ones, and sends it again on the
// new. Every other switch passes on only the difference in what reaches it, which is 0 once the old and the
// new paths have met. Switches take their turns farthest first, so each has one.
#include "common/load/reroute.h"

#include "common/load/division.h"

// A copy, in a local variable, of what a step reads, so that the compiler sees the constants in it and keeps
// the rest in registers.
typedef struct {
  Flows *flows;
  Routes routes;
  const LinkEnds *ends;
  const uint32_t *turns;
  Limb *through, *pending, *loads, *waiting;
  size_t width;
  size_t size;   // of a series, in limbs
  bool is_trial; // only the loads change, which are then a LoadDifference
  Limb *touched;
} TrafficStep;

// One limb needs no carry, so the compiler does several periods in one instruction.
ALWAYS_INLINE void add_series(const TrafficStep *step, Limb *restrict sum, const Limb *restrict more,
                              bool is_negated) {
  for (size_t i = 0; i < step->size; i += step->width)
    if (is_negated)
      limbs_subtract(sum + i, sum + i, more + i, step->width);
    else
      limbs_add(sum + i, sum + i, more + i, step->width);
}

ALWAYS_INLINE void await_turn(const TrafficStep *step, SwitchIndex at) {
  size_t turn = step->turns[at];
  step->waiting[turn / LIMB_BITS] |= (Limb)1 << turn % LIMB_BITS;
}

ALWAYS_INLINE void skip_turn(const TrafficStep *step, SwitchIndex at) {
  step->waiting[step->turns[at] / LIMB_BITS] &= ~((Limb)1 << step->turns[at] % LIMB_BITS);
}

ALWAYS_INLINE Limb *touch_load(const TrafficStep *step, size_t link) {
  if (step->is_trial)
    step->touched[link / LIMB_BITS] |= (Limb)1 << link % LIMB_BITS;
  return step->loads + link * step->size;
}

ALWAYS_INLINE void carry(const TrafficStep *step, size_t link, const Limb *amount, bool is_taken_back) {
  SwitchIndex to = step->ends[link].to;
  add_series(step, touch_load(step, link), amount, is_taken_back);
  add_series(step, step->pending + to * step->size, amount, is_taken_back);
  await_turn(step, to);
}

// Splits an amount equally among some links, or loses it if there are none.
ALWAYS_INLINE void spread(const TrafficStep *step, LinkSet links, const Limb *amount, bool is_taken_back) {
  LinkIndex link;
  LinkSet others = links;
  if (__builtin_expect(!take_link(&others, &link), false)) {
    add_series(step, touch_load(step, step->flows->load_count - 1), amount, is_taken_back);
  } else if (!has_links(others)) {
    carry(step, link, amount, is_taken_back);
  } else {
    Limb narrow[2];
    Limb *share = step->size <= LENGTH(narrow) ? narrow : step->flows->share;
    uint32_t count = 1 + link_count(others);
    for (size_t i = 0; i < step->size; i += step->width)
      divide_amount(step->flows, share + i, amount + i, count, step->width);
    while (take_link(&links, &link))
      carry(step, link, share, is_taken_back);
  }
}

// Room has been reserved.
ALWAYS_INLINE void remember(const TrafficStep *step, const Limb *through) {
  Flows *flows = step->flows;
  flows->changed.items[flows->changed.count++] = (size_t)(through - flows->through) / step->size;
  limbs_copy(flows->earlier.items + flows->earlier.count, through, step->size);
  flows->earlier.count += step->size;
}

ALWAYS_INLINE void take_back(const TrafficStep *step, const RouteChange *change) {
  SwitchIndex at = change->at;
  Limb *through = step->through + at * step->size;
  Limb *pending = step->pending + at * step->size;
  if (limbs_are_zero(through, step->size))
    return;
  spread(step, earlier_next_hops(&step->routes, change), through, true);
  add_series(step, pending, through, false);
  await_turn(step, at);
  if (!step->is_trial) {
    remember(step, through);
    limbs_clear(through, step->size);
  }
}

ALWAYS_INLINE void pass_on(const TrafficStep *step, SwitchIndex at) {
  Limb *through = step->through + at * step->size;
  Limb *pending = step->pending + at * step->size;
  if (limbs_are_zero(pending, step->size))
    return;
  LinkSet hops = next_hops(&step->routes, at);
  if (__builtin_expect(!has_links(hops), false) && is_destination(&step->routes, at)) { // one of an anycast
    limbs_clear(pending, step->size);
    return;
  }
  spread(step, hops, pending, false);
  if (!step->is_trial) {
    remember(step, through);
    add_series(step, through, pending, false);
  }
  limbs_clear(pending, step->size);
}

// A switch that delivered keeps no amount in `through`. If it has stopped, all its senders have taken back
// what they sent, and that must not be passed on.
ALWAYS_INLINE void forget_earlier_deliveries(const TrafficStep *step, RouteUpdate update) {
  FOR_EACH (change, update.changes)
    if (limbs_are_zero(earlier_distance(&step->routes, change), step->routes.width))
      limbs_clear(step->pending + change->at * step->size, step->size);
}

// Follows the latest update of the routes. Only switches that have moved send to those that have, so they go
// first. The others are as far as they were, and keep the order that they had.
ALWAYS_INLINE void move_traffic(Flows *flows, size_t index, LoadDifference loads, bool is_trial, size_t width,
                                size_t period_count, bool is_narrow) {
  const Destination *destination = &flows->destinations.items[index];
  const TrafficStep step = {.flows = flows,
                            .routes = routes_for_loop(&destination->routes, is_narrow, flows->graph->width),
                            .ends = link_ends(flows->state),
                            .turns = destination->order.turns,
                            .through = flows->through + index * flows->switch_count * period_count * width,
                            .pending = flows->pending,
                            .loads = loads.amounts,
                            .touched = loads.touched,
                            .waiting = flows->waiting,
                            .width = width,
                            .size = period_count * width,
                            .is_trial = is_trial};
  RouteUpdate update = latest_update(&step.routes);
  FOR_EACH (change, update.changes)
    take_back(&step, change);
  if (__builtin_expect(!step.routes.protocol->takes_shortest_paths, false))
    forget_earlier_deliveries(&step, update);
  for (size_t i = update.moved.count; i--;) {
    skip_turn(&step, update.moved.items[i]);
    pass_on(&step, update.moved.items[i]);
  }
  const SwitchIndex *switches = destination->order.switches;
  for (size_t word = limbs_for_bits(flows->switch_count); word--;)
    while (step.waiting[word] > (word == 0)) { // turn 0 is the destination's
      size_t turn = (LIMB_BITS - 1) ^ (size_t)__builtin_clzl(step.waiting[word]);
      step.waiting[word] ^= (Limb)1 << turn;
      pass_on(&step, switches[word * LIMB_BITS + turn]);
    }
  step.waiting[0] = 0;
  if (__builtin_expect(!is_destination(&step.routes, switches[0]), false)) // nothing delivers any more
    pass_on(&step, switches[0]);
  limbs_clear(step.pending + switches[0] * step.size, step.size);
}

void route_destination(Flows *flows, size_t index, Limb *loads) {
  size_t most = 2 * flows->switch_count; // each switch takes back once, and passes on once
  RESERVE(flows->changed, flows->changed.count + most);
  RESERVE(flows->earlier, flows->earlier.count + most * series_size(flows));
  if (series_size(flows) == 1 && flows->graph->has_narrow_switches)
    move_traffic(flows, index, (LoadDifference){loads, NULL}, false, 1, 1, true);
  else
    move_traffic(flows, index, (LoadDifference){loads, NULL}, false, flows->width, flows->period_count,
                 false);
}

void reroute_destination(Flows *flows, size_t index, Limb *loads) {
  Destination *destination = &flows->destinations.items[index];
  routes_update(&destination->routes);
  route_destination(flows, index, loads);
  if (latest_update(&destination->routes).moved.count)
    PUSH(flows->reordered,
         (Reordering){&destination->order, order_follow_update(&destination->order, &destination->routes)});
}

// On shortest paths, a risk makes no difference unless it cuts a best link of a switch that has traffic.
ALWAYS_INLINE void try_risks(Flows *flows, size_t index, IndexList risks, size_t width, size_t period_count,
                             bool is_narrow) {
  size_t size = period_count * width;
  LinkState *state = flows->state;
  Routes *routes = &flows->destinations.items[index].routes;
  const Limb *through = flows->through + index * flows->switch_count * size;
  const Routes narrowed = routes_for_loop(routes, is_narrow, flows->graph->width);
  const LinkEnds *ends = link_ends(state);
  Limb relevant = follows_shortest_paths(routes) ? 0 : ((Limb)1 << risks.count) - 1;
  for (size_t i = 0; i < risks.count; i++) {
    IndexList links = index_list(&flows->question->risks.links, risks.items[i]);
    FOR_EACH (link, links) {
      SwitchIndex from = ends[*link].from;
      relevant |=
          ((Limb)is_best_link(&narrowed, from, *link) & (Limb)!limbs_are_zero(through + from * size, size))
          << i;
    }
  }
  FOR_EACH_BIT (i, relevant, 0) {
    link_state_fail(state, risks.items[i]);
    routes_update(routes);
    move_traffic(flows, index, flows->differences[i], true, width, period_count, is_narrow);
    link_state_restore(state);
  }
}

// Nearly all the time goes here. Most inputs need one limb, or two if their volumes have many digits.
void try_on_destination(Flows *flows, size_t index, IndexList risks) {
  _Static_assert((int)RISKS_TRIED_TOGETHER < (int)LIMB_BITS, "a limb has a bit for each risk");
  bool is_narrow = flows->graph->has_narrow_switches;
  if (series_size(flows) == 1 && is_narrow)
    try_risks(flows, index, risks, 1, 1, true);
  else if (flows->width == 2 && flows->period_count == 1 && is_narrow)
    try_risks(flows, index, risks, 2, 1, true);
  else if (flows->width == 1 && is_narrow)
    try_risks(flows, index, risks, 1, flows->period_count, true);
  else if (flows->width == 2 && is_narrow)
    try_risks(flows, index, risks, 2, flows->period_count, true);
  else
    try_risks(flows, index, risks, flows->width, flows->period_count, false);
}
