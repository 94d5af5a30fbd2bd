#include "common/tune/moves.h"

#include <sys/param.h>

static Metric metric_now(const MoveDrawer *drawer, uint32_t setting) {
  return present_metric(&drawer->judge->settings->items[setting], drawer->judge->metrics[setting]);
}

static void add_change(MoveDrawer *drawer, uint32_t setting, Metric stored) {
  FOR_EACH (change, drawer->changes)
    if (change->setting == setting)
      return;
  if (stored != drawer->judge->metrics[setting])
    PUSH(drawer->changes, {setting, stored});
}

static void shift(MoveDrawer *drawer, uint32_t setting, int64_t step) {
  Metric metric = (Metric)MAX(1, MIN(metric_now(drawer, setting) + step, drawer->ceiling));
  add_change(drawer, setting, stored_metric(&drawer->judge->settings->items[setting], metric));
}

// With --asymmetric, a move is mostly for one direction.
static void shift_cable(MoveDrawer *drawer, uint32_t setting, int64_t step, bool is_both_ways) {
  uint32_t opposite = drawer->judge->settings->items[setting].opposite;
  shift(drawer, setting, step);
  if (is_both_ways && opposite != NO_HANDLE)
    shift(drawer, opposite, step);
}

static void restore_cable(MoveDrawer *drawer, uint32_t setting) {
  uint32_t opposite = drawer->judge->settings->items[setting].opposite;
  add_change(drawer, setting, AS_GIVEN);
  if (opposite != NO_HANDLE)
    add_change(drawer, opposite, AS_GIVEN);
}

// Steps of each order of magnitude, up to a reach, are equally likely. Where few metrics change, they must
// change by more.
static int64_t draw_step(MoveDrawer *drawer, Metric metric) {
  Random *random = &drawer->random;
  uint32_t reach = drawer->is_anchored ? 2 * metric + 2 : MAX(2, metric / 12);
  uint32_t least = 1U << random_below(random, 32 - (uint32_t)__builtin_clz(reach));
  int64_t step = least + random_below(random, least);
  return one_in(random, 2) ? step : -step;
}

static uint32_t draw_setting(MoveDrawer *drawer) {
  return random_below(&drawer->random, (uint32_t)drawer->judge->settings->count);
}

// Those of the links that leave one of its ends.
static IndexList draw_neighbours(MoveDrawer *drawer, uint32_t setting) {
  const MetricSettings *settings = drawer->judge->settings;
  IndexList links = settings->items[setting].links;
  LinkIndex link = links.items[random_below(&drawer->random, (uint32_t)links.count)];
  return index_list(&settings->of_switch, drawer->question->load->topology->links.items[link].to);
}

// There must be one.
static uint32_t draw_changed_setting(MoveDrawer *drawer) {
  uint32_t setting = draw_setting(drawer);
  while (drawer->judge->metrics[setting] == AS_GIVEN)
    setting = draw_setting(drawer);
  return setting;
}

// Of the setting alone; or of a neighbour too, mostly the other way; or of all the links of a switch at its
// end, which makes passing that switch dearer or cheaper.
static void draw_shifts(MoveDrawer *drawer, uint32_t setting, bool must_rise) {
  Random *random = &drawer->random;
  int64_t step = draw_step(drawer, metric_now(drawer, setting));
  step = must_rise && step < 0 ? -step : step;
  bool is_both_ways = one_in(random, 3);
  IndexList neighbours = draw_neighbours(drawer, setting);
  uint32_t percent = neighbours.count ? random_below(random, 100) : 100;
  if (percent < PERCENT_OF_SWITCH_MOVES) {
    FOR_EACH (neighbour, neighbours)
      shift_cable(drawer, *neighbour, step / 2 + step % 2, is_both_ways);
    return;
  }
  shift_cable(drawer, setting, step, is_both_ways);
  if (percent < PERCENT_OF_SWITCH_MOVES + PERCENT_OF_PAIR_MOVES)
    shift_cable(drawer, neighbours.items[random_below(random, (uint32_t)neighbours.count)],
                one_in(random, 4) ? step : -step, is_both_ways);
}

// Some moves make a link dearer that is too full. In a large network, most other moves are far from any.
static void draw_anywhere(MoveDrawer *drawer) {
  const Judge *judge = drawer->judge;
  bool is_aimed = judge->full_links.count && one_in(&drawer->random, MOVES_FOR_AN_AIMED_ONE);
  uint32_t aim = is_aimed ? judge->settings->of_link.items[judge->full_links.items[random_below(
                                &drawer->random, (uint32_t)judge->full_links.count)]]
                          : NO_HANDLE;
  draw_shifts(drawer, aim == NO_HANDLE ? draw_setting(drawer) : aim, aim != NO_HANDLE);
}

// As they would be after the move. It is made and taken back to count them.
static uint32_t count_after(const MoveDrawer *drawer) {
  Judge *judge = (Judge *)drawer->judge;
  MetricMove move = {drawer->changes.items, drawer->changes.count};
  exchange_metrics(judge, move);
  uint32_t count = count_changed_cables(judge->settings, judge->metrics);
  exchange_metrics(judge, move);
  return count;
}

MetricMove draw_move(MoveDrawer *drawer, uint32_t *changed_count) {
  drawer->changes.count = 0;
  if (!drawer->is_anchored) {
    draw_anywhere(drawer);
    return (MetricMove){drawer->changes.items, drawer->changes.count};
  }
  uint32_t earlier_count = *changed_count;
  if (earlier_count && one_in(&drawer->random, 8))
    restore_cable(drawer, draw_changed_setting(drawer));
  else if (earlier_count && one_in(&drawer->random, 4))
    draw_shifts(drawer, draw_changed_setting(drawer), false);
  else
    draw_anywhere(drawer);
  *changed_count = count_after(drawer);
  for (int tries = 0; earlier_count && *changed_count > drawer->question->max_changes && tries < 3; tries++) {
    restore_cable(drawer, draw_changed_setting(drawer));
    *changed_count = count_after(drawer);
  }
  return (MetricMove){drawer->changes.items,
                      *changed_count <= drawer->question->max_changes ? drawer->changes.count : 0};
}
