#include "common/network/demands.h"

// A stable counting sort, since a matrix has far more demands than switches.
static void sort_by_end(const Demand *from, Demand *to, size_t count, size_t switch_count, bool by_target) {
  size_t *next = allocate_zeroed(switch_count + 1, sizeof *next);
  for (size_t i = 0; i < count; i++)
    next[(by_target ? from[i].target : from[i].source) + 1]++;
  for (size_t i = 1; i < switch_count; i++)
    next[i] += next[i - 1];
  for (size_t i = 0; i < count; i++)
    to[next[by_target ? from[i].target : from[i].source]++] = from[i];
  free(next);
}

static bool is_sorted(const Demands *demands) {
  for (const Demand *demand = demands->items + 1; demand < demands->items + demands->count; demand++)
    if (demand[-1].target != demand->target ? demand[-1].target > demand->target
                                            : demand[-1].source > demand->source)
      return false;
  return true;
}

static void sort_demands(Demands *demands, const Topology *topology) {
  Demand *items = demands->items;
  Demand *by_source = allocate(demands->count, sizeof(Demand));
  sort_by_end(items, by_source, demands->count, topology->switches.count, false);
  sort_by_end(by_source, items, demands->count, count_possible_targets(topology), true);
  free(by_source);
}

void demands_normalise(Demands *demands, const Topology *topology, Rationals *table) {
  Demand *items = demands->items;
  if (demands->count && !is_sorted(demands))
    sort_demands(demands, topology);
  size_t kept = 0;
  for (size_t i = 0; i < demands->count; i++) {
    if (kept && items[kept - 1].source == items[i].source && items[kept - 1].target == items[i].target)
      items[kept - 1].volume = rational_add(table, items[kept - 1].volume, items[i].volume);
    else if (items[i].volume != RATIONAL_ZERO)
      items[kept++] = items[i];
  }
  demands->count = kept;
}

size_t end_of_target(const Demands *demands, size_t first) {
  size_t end = first;
  BISECT(end, demands->count, demands->items[probe].target == demands->items[first].target);
  return end;
}

size_t count_targets(const Demands *demands) {
  size_t count = 0;
  for (size_t first = 0; first < demands->count; first = end_of_target(demands, first))
    count++;
  return count;
}

void periods_release(Periods *periods) {
  FOR_EACH (period, *periods) {
    free(period->name);
    RELEASE(period->demands);
  }
  RELEASE(*periods);
}

Demands mean_demands(Periods *periods, const Topology *topology, Rationals *table) {
  Demands means = {0};
  if (periods->count == 1) {
    means = periods->items[0].demands;
    periods->items[0].demands = (Demands){0};
    return means;
  }
  FOR_EACH (period, *periods)
    APPEND(means, period->demands);
  demands_normalise(&means, topology, table);
  FOR_EACH (demand, means)
    demand->volume = rational_multiply(table, demand->volume, rational_fraction(table, 1, periods->count));
  return means;
}

Handles volumes_by_period(const Periods *periods, const Demands *pairs) {
  size_t count = pairs->count * periods->count;
  Handles volumes = {allocate_zeroed(count, sizeof(Rational)), count, count};
  for (size_t period = 0; period < periods->count; period++) {
    size_t pair = 0;
    FOR_EACH (demand, periods->items[period].demands) {
      while (pairs->items[pair].source != demand->source || pairs->items[pair].target != demand->target)
        pair++;
      volumes.items[pair * periods->count + period] = demand->volume;
    }
  }
  return volumes;
}
