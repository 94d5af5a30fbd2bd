#include "common/load/search.h"

#include "common/load/risk_order.h"

#include <math.h>

static uint64_t divide_up(uint64_t a, uint64_t b) { return (a + b - 1) / b; }

// More jobs cost the master more replies, and longer ones leave ranks idle at the end. The sum of the two is
// least where their number goes with the square root of the work.
static uint64_t choose_job_size(const LoadQuestion *question, uint64_t scenario_count) {
  enum {
    // On 96 simulated ranks, this made 640 jobs of a run of 4 s, which beat 1,024 and 2,048.
    BALANCE = 48,
    LEAST_SIZE = MOST_TRIED / 2, // or there is little to try together
    MOST_JOBS = 4096,            // each is a file in the cache, with a peak for every link
  };
  size_t destinations = count_targets(&question->demands) + 1;
  uint64_t size = (uint64_t)sqrt(BALANCE * (double)scenario_count / (double)destinations);
  uint64_t least = divide_up(scenario_count, MOST_JOBS);
  size = size > least ? size : least;
  return size > LEAST_SIZE ? size : LEAST_SIZE;
}

void load_search_init(LoadSearch *search, const LoadQuestion *question) {
  *search = (LoadSearch){.question = question,
                         .scenarios = scenarios_new(question->risks.count, question->max_failures),
                         .odds = odds_of(question)};
  search->job_size = choose_job_size(question, search->scenarios.count);
  search->job_count = divide_up(search->scenarios.count, search->job_size);
  mpz_init(search->ceiling_scale);
}

void load_search_release(LoadSearch *search) {
  scenarios_release(&search->scenarios);
  odds_release(&search->odds);
  flows_free(search->flows);
  routing_graph_free(search->graph);
  free(search->risk_order);
  free(search->ceilings);
  mpz_clear(search->ceiling_scale);
}

const Flows *search_flows(LoadSearch *search) {
  if (!search->flows) {
    search->graph = routing_graph_new(search->question->topology);
    search->flows = flows_new(search->question, search->graph, search->scenarios.max_failures);
    search->risk_order = risks_by_cost(search->flows);
  }
  return search->flows;
}

// Loads are whole numbers, so rounding a ceiling down keeps the verdict exact.
static void find_ceilings(LoadSearch *search) {
  const LoadQuestion *question = search->question;
  const Flows *flows = search->flows;
  Rationals *table = question->topology->rationals;
  search->ceilings = reallocate(search->ceilings, flows->load_count, flows->width * sizeof(Limb));
  mpz_set(search->ceiling_scale, flows->scale);
  mpz_t ceiling;
  mpz_init(ceiling);
  for (size_t link = 0; link < flows->load_count; link++) {
    mpz_set(ceiling, flows->total);
    if (link < question->capacities.count) {
      mpq_srcptr most =
          rational_value(table, rational_multiply(table, question->capacities.items[link], question->limit));
      mpz_mul(ceiling, flows->scale, mpq_numref(most));
      mpz_fdiv_q(ceiling, ceiling, mpq_denref(most));
    }
    limbs_from_integer(search->ceilings + link * flows->width,
                       mpz_cmp(ceiling, flows->total) < 0 ? ceiling : flows->total, flows->width);
  }
  mpz_clear(ceiling);
}

static void follow_units(LoadSearch *search, Findings *findings) {
  const Flows *flows = search->flows;
  if (mpz_cmp(search->ceiling_scale, flows->scale) != 0)
    find_ceilings(search);
  if (mpz_cmp(findings->scale, flows->scale) != 0 || findings->width != flows->width)
    findings_rescale(findings, flows->scale, flows->width);
}

static Scenario in_rising_order(const Scenario *scenario) {
  Scenario sorted = {0};
  for (; sorted.count < scenario->count; sorted.count++) {
    uint32_t hole = sorted.count;
    for (; hole && sorted.risks[hole - 1] > scenario->risks[sorted.count]; hole--)
      sorted.risks[hole] = sorted.risks[hole - 1];
    sorted.risks[hole] = scenario->risks[sorted.count];
  }
  return sorted;
}

// Returns whether the scenario, whose loads are in this row, is overloaded. A load that its last risk does
// not raise has a simpler cause.
BY_WIDTH bool inspect_loads(const LoadSearch *search, const Scenario *failed, size_t row, Findings *findings,
                            size_t width) {
  const Limb *loads = loads_in_row(search->flows, row);
  const Limb *before = loads_in_row(search->flows, failed->count ? failed->count - 1 : 0);
  const Limb *peaks = findings->peaks;
  const Limb *ceilings = search->ceilings;
  size_t end = findings->count * width;
  bool is_overloaded = false;
  for (size_t i = 0; i < end; i += width) {
    is_overloaded |= limbs_less(ceilings + i, loads + i, width);
    if (!limbs_less(loads + i, peaks + i, width) && limbs_less(before + i, loads + i, width)) {
      Scenario cause = in_rising_order(failed);
      offer_peak(findings, i / width, loads + i, (IndexList){cause.risks, cause.count});
    }
  }
  findings->losing_count += !limbs_are_zero(loads + end - width, width);
  return is_overloaded;
}

static void record_scenario(LoadSearch *search, const Scenario *positions, size_t row, Findings *findings) {
  Scenario failed;
  for (failed.count = 0; failed.count < positions->count; failed.count++)
    failed.risks[failed.count] = search->risk_order[positions->risks[failed.count]];
  size_t width = search->flows->width;
  bool is_overloaded = width == 1 ? inspect_loads(search, &failed, row, findings, 1)
                                  : inspect_loads(search, &failed, row, findings, width);
  findings->overloaded_count += is_overloaded;
  if (search->question->capacities.count)
    add_scenario_odds(&search->odds, &failed, is_overloaded, &findings->odds);
}

// Finds the loads of a scenario, and of up to `most` - 1 next ones that differ from it only in their last
// risk. Returns how many that makes. They are in the rows from that of the scenario's size on.
static size_t route_scenarios(LoadSearch *search, const Scenario *positions, uint64_t most) {
  if (!positions->count)
    return 1;
  Flows *flows = search->flows;
  size_t kept = 0;
  while (kept < failure_count(flows) && kept + 1 < positions->count &&
         flows->outage->failures.items[kept].risk == search->risk_order[positions->risks[kept]])
    kept++;
  while (failure_count(flows) > kept)
    flows_restore(flows);
  while (failure_count(flows) + 1 < positions->count)
    flows_fail(flows, search->risk_order[positions->risks[failure_count(flows)]]);
  uint32_t last = positions->risks[positions->count - 1];
  if (is_extended(&search->scenarios, positions)) {
    flows_fail(flows, search->risk_order[last]);
    return 1;
  }
  most = most < MOST_TRIED ? most : MOST_TRIED;
  size_t left = search->scenarios.risk_count - last;
  IndexList risks = {search->risk_order + last, left < most ? left : most};
  flows_try_each(flows, risks);
  return risks.count;
}

void search_jobs(LoadSearch *search, JobRange jobs, Findings *findings) {
  const Flows *flows = search_flows(search);
  follow_units(search, findings);
  for (size_t peak = 0; !findings->has_intact && peak < findings->count; peak++)
    offer_peak(findings, peak, loads_in_row(flows, 0) + peak * flows->width, (IndexList){0});
  findings->has_intact = true;
  uint64_t number = jobs.first * search->job_size;
  uint64_t end = number + jobs.count * search->job_size;
  end = end < search->scenarios.count ? end : search->scenarios.count;
  Scenario positions = scenario_at(&search->scenarios, number);
  while (number < end) {
    size_t count = route_scenarios(search, &positions, end - number);
    follow_units(search, findings);
    for (size_t i = 0; i < count; i++) {
      record_scenario(search, &positions, positions.count + i, findings);
      if (++number == end || number % search->job_size == 0)
        flush_odds(&search->odds, &findings->odds);
      if (number < end)
        advance_scenario(&search->scenarios, &positions);
    }
  }
}
