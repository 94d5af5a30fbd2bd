#include "common/load/stranded.h"

void stranded_init(Stranded *stranded) {
  *stranded = (Stranded){0};
  mpz_init(stranded->scale);
}

void stranded_release(Stranded *stranded) {
  RELEASE(stranded->down);
  RELEASE(stranded->next_down);
  RELEASE(stranded->amounts);
  mpz_clear(stranded->scale);
}

void list_down_switches(const LoadQuestion *question, IndexList scenario, Handles *down) {
  down->count = 0;
  APPEND(*down, question->topology->down_switches);
  APPEND(*down, question->outages.switches.members);
  FOR_EACH (risk, scenario)
    APPEND(*down, index_list(&question->risks.switches, *risk));
  sort_into_set(down);
}

bool is_target_down(const Topology *topology, uint32_t target, IndexList down) {
  FOR_EACH (at, switches_of_target(topology, &target))
    if (!list_has(down, *at))
      return false;
  return !is_external_target(topology, target);
}

static void add_stranded(Stranded *stranded, const Flows *flows, size_t demand, mpz_ptr amount) {
  const LoadQuestion *question = flows->question;
  for (size_t period = 0; period < flows->period_count; period++) {
    Limb *sum = stranded->amounts.items + period * flows->width;
    scale_to_integer(
        amount, rational_value(question->topology->rationals, volume_in_period(question, demand, period)),
        flows->scale);
    limbs_from_integer(flows->share, amount, flows->width);
    limbs_add(sum, sum, flows->share, flows->width);
  }
}

static void sum_stranded(Stranded *stranded, const Flows *flows) {
  const Demands *demands = &flows->question->demands;
  limbs_clear(RESERVE(stranded->amounts, series_size(flows)), series_size(flows));
  mpz_set(stranded->scale, flows->scale);
  mpz_t amount;
  mpz_init(amount);
  for (size_t first = 0, end; stranded->down.count && first < demands->count; first = end) {
    end = end_of_target(demands, first);
    if (is_target_down(flows->question->topology, demands->items[first].target, view_list(stranded->down)))
      while (first < end)
        add_stranded(stranded, flows, first++, amount);
    FOR_EACH (at, stranded->down) {
      BISECT(first, end, demands->items[probe].source < *at);
      if (first < end && demands->items[first].source == *at)
        add_stranded(stranded, flows, first, amount);
    }
  }
  mpz_clear(amount);
}

static void follow_scenario(Stranded *stranded, const Flows *flows, IndexList scenario) {
  list_down_switches(flows->question, scenario, &stranded->next_down);
  Handles last = stranded->down;
  stranded->down = stranded->next_down;
  stranded->next_down = last;
  if (mpz_cmp(stranded->scale, flows->scale) != 0 ||
      !is_same_list(view_list(last), view_list(stranded->down)))
    sum_stranded(stranded, flows);
}

const Limb *find_most_lost(Stranded *stranded, const Flows *flows, const Limb *before,
                           const LoadDifference *difference, IndexList scenario, uint32_t *period) {
  if (flows->question->is_transit_only)
    follow_scenario(stranded, flows, scenario);
  const Limb *most = find_busiest(flows, before, difference, flows->load_count - 1, period);
  if (!flows->question->is_transit_only)
    return most;
  size_t width = flows->width;
  Limb *lost = flows->share; // where each period's amount has been left
  *period = 0;
  for (uint32_t next = 0; next < flows->period_count; next++) {
    limbs_subtract(lost + next * width, lost + next * width, stranded->amounts.items + next * width, width);
    *period = limbs_less(lost + *period * width, lost + next * width, width) ? next : *period;
  }
  return lost + *period * width;
}
