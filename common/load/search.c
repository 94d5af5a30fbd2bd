#include "common/load/search.h"

#include "common/base/tuning.h"
#include "common/load/risk_order.h"

#include <math.h>

static uint64_t choose_job_size(const LoadQuestion *question, uint64_t scenario_count) {
  enum {
    LEAST_SIZE = RISKS_TRIED_TOGETHER / 2, // or there is little to try together
    MOST_JOBS = 4096,                      // each is a file in the cache, with a peak for every link
  };
  size_t destinations = count_targets(&question->demands) + 1;
  uint64_t size = (uint64_t)sqrt(LOAD_JOB_BALANCE * (double)scenario_count / (double)destinations);
  uint64_t least = divide_up(scenario_count, MOST_JOBS);
  size = size > least ? size : least;
  return size > LEAST_SIZE ? size : LEAST_SIZE;
}

void load_search_init(LoadSearch *search, const LoadQuestion *question) {
  *search = (LoadSearch){.question = question,
                         .scenarios = scenarios_new(question->risks.count, question->max_failures),
                         .odds = odds_of(question),
                         .layout = peak_layout_of(question->topology)};
  search->job_size = choose_job_size(question, search->scenarios.count);
  search->job_count = divide_up(search->scenarios.count, search->job_size);
  mpz_init(search->ceiling_scale);
  stranded_init(&search->stranded);
}

void load_search_release(LoadSearch *search) {
  scenarios_release(&search->scenarios);
  odds_release(&search->odds);
  flows_free(search->flows);
  routing_graph_free(search->graph);
  free(search->risk_order);
  free(search->ceilings);
  peak_layout_release(&search->layout);
  mpz_clear(search->ceiling_scale);
  stranded_release(&search->stranded);
}

const Flows *search_flows(LoadSearch *search) {
  if (!search->flows) {
    search->graph = routing_graph_new(search->question->topology);
    search->flows = flows_new(search->question, search->graph, search->scenarios.max_failures);
    search->risk_order = search->scenarios.max_failures ? risks_by_cost(search->flows) : NULL;
  }
  return search->flows;
}

// Loads are whole numbers, so rounding a ceiling down keeps the verdict exact.
static void find_ceilings(LoadSearch *search) {
  const LoadQuestion *question = search->question;
  const Flows *flows = search->flows;
  Rationals *table = search->odds.arithmetic.rationals;
  size_t width = flows->width;
  search->ceilings = reallocate(search->ceilings, search->layout.count, width * sizeof(Limb));
  mpz_set(search->ceiling_scale, flows->scale);
  for (size_t peak = 0; peak < search->layout.count; peak++)
    limbs_from_integer(search->ceilings + peak * width, flows->total, width);
  mpz_t ceiling;
  mpz_init(ceiling);
  for (LinkIndex member = 0; member < question->capacities.count; member++) {
    if (question->capacities.items[member] == NO_RATIONAL)
      continue;
    mpq_srcptr most =
        rational_value(table, rational_multiply(table, question->capacities.items[member], question->limit));
    for (uint32_t up_count = count_peaks_of_member(question->topology, member); up_count; up_count--) {
      mpz_mul(ceiling, flows->scale, mpq_numref(most));
      mpz_mul_ui(ceiling, ceiling, up_count);
      mpz_fdiv_q(ceiling, ceiling, mpq_denref(most));
      if (mpz_cmp(ceiling, flows->total) < 0)
        limbs_from_integer(search->ceilings + peak_of_member(&search->layout, member, up_count) * width,
                           ceiling, width);
    }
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

// A scenario's own risks, in rising order.
static void name_risks(const LoadSearch *search, const Scenario *positions, Scenario *scenario) {
  for (scenario->count = 0; scenario->count < positions->count; scenario->count++) {
    RiskIndex risk = search->risk_order[positions->risks[scenario->count]];
    uint32_t hole = scenario->count;
    for (; hole && scenario->risks[hole - 1] > risk; hole--)
      scenario->risks[hole] = scenario->risks[hole - 1];
    scenario->risks[hole] = risk;
  }
}

// A link counts once for each period. Bundles do not count here.
static size_t count_overloaded_links(const LoadSearch *search) {
  const Flows *flows = search->flows;
  const Limb *load = loads_after(flows, failure_count(flows));
  size_t count = 0;
  for (size_t link = 0; link < flows->load_count; link++)
    for (size_t period = 0; period < flows->period_count; period++, load += flows->width)
      count += limbs_less(search->ceilings + link * flows->width, load, flows->width);
  return count;
}

// Looks at the loads that a scenario's last risk changes, and updates the count of overloaded links. A load
// that this risk does not raise has a simpler cause.
ALWAYS_INLINE size_t inspect(const LoadSearch *search, const LoadDifference *difference, IndexList cause,
                             size_t overloaded, Findings *findings, size_t width, size_t period_count) {
  const Flows *flows = search->flows;
  const Limb *before = loads_after(flows, failure_count(flows));
  Limb narrow;
  Limb *load = width == 1 ? &narrow : flows->share;
  for (size_t word = 0; word < limbs_for_bits(flows->load_count); word++)
    FOR_EACH_BIT (link, difference->touched[word], word * LIMB_BITS)
      for (uint32_t period = 0; period < period_count; period++) {
        size_t i = (link * period_count + period) * width;
        limbs_add(load, before + i, difference->amounts + i, width);
        overloaded += limbs_less(search->ceilings + link * width, load, width);
        overloaded -= limbs_less(search->ceilings + link * width, before + i, width);
        if (!limbs_less(load, findings->peaks + link * width, width) && limbs_less(before + i, load, width))
          offer_peak(findings, link, load, cause, period);
      }
  return overloaded;
}

static size_t inspect_links(const LoadSearch *search, const LoadDifference *difference, IndexList cause,
                            size_t overloaded, Findings *findings) {
  const Flows *flows = search->flows;
  if (series_size(flows) == 1)
    return inspect(search, difference, cause, overloaded, findings, 1, 1);
  return flows->width == 1
             ? inspect(search, difference, cause, overloaded, findings, 1, flows->period_count)
             : inspect(search, difference, cause, overloaded, findings, flows->width, flows->period_count);
}

// Returns whether a member is overloaded. A risk may raise a member's load and leave the bundle's as it is,
// so all bundles are looked at.
static bool inspect_bundles(const LoadSearch *search, const LoadDifference *difference, RiskIndex last_risk,
                            IndexList cause, Findings *findings) {
  const Flows *flows = search->flows;
  const Limb *before = loads_after(flows, failure_count(flows));
  size_t width = flows->width;
  bool is_overloaded = false;
  if (difference)
    link_state_fail(flows->state, last_risk);
  FOR_EACH (link, search->layout.bundles) {
    uint32_t period;
    const Limb *load = find_busiest(flows, before, difference, *link, &period);
    FOR_EACH (member, members_of(search->question->topology, link)) {
      if (is_member_down(flows->state, *member))
        continue;
      size_t peak = peak_of_member(&search->layout, *member, count_up_members(flows->state, *link));
      is_overloaded |= limbs_less(search->ceilings + peak * width, load, width);
      offer_peak(findings, peak, load, cause, period);
    }
  }
  if (difference)
    link_state_restore(flows->state);
  return is_overloaded;
}

// The scenario is the present failures, which overload so many links, and then the difference, if there is
// one.
static void record_scenario(LoadSearch *search, const Scenario *positions, size_t overloaded,
                            const LoadDifference *difference, Findings *findings) {
  const Flows *flows = search->flows;
  const Limb *before = loads_after(flows, failure_count(flows));
  Scenario scenario;
  name_risks(search, positions, &scenario);
  IndexList cause = {scenario.risks, scenario.count};
  uint32_t period;
  const Limb *lost = find_most_lost(&search->stranded, flows, before, difference, cause, &period);
  bool loses = !limbs_are_zero(lost, flows->width);
  if (search->question->is_transit_only)
    offer_peak(findings, search->layout.transit_lost, lost, cause, period);
  if (difference)
    overloaded = inspect_links(search, difference, cause, overloaded, findings);
  if (search->layout.bundles.count)
    overloaded += inspect_bundles(
        search, difference,
        difference ? search->risk_order[positions->risks[positions->count - 1]] : NO_HANDLE, cause, findings);
  findings->overloaded_count += overloaded > 0;
  findings->losing_count += loses;
  add_scenario_odds(&search->odds, &scenario, (bool[]){[HARM_OVERLOAD] = overloaded > 0, [HARM_LOSS] = loses},
                    &findings->odds);
}

// Makes all risks of a scenario but its last the present failures.
static void fail_all_but_last(LoadSearch *search, const Scenario *positions) {
  Flows *flows = search->flows;
  size_t kept = 0;
  while (kept < failure_count(flows) && kept + 1 < positions->count &&
         failed_risk(flows->state, kept) == search->risk_order[positions->risks[kept]])
    kept++;
  while (failure_count(flows) > kept)
    flows_restore(flows);
  while (failure_count(flows) + 1 < positions->count)
    flows_fail(flows, search->risk_order[positions->risks[failure_count(flows)]]);
}

// The last risk of a scenario, and those of the next ones that differ from it in nothing else, up to `most`.
static IndexList last_risks(const LoadSearch *search, const Scenario *positions, uint64_t most) {
  uint32_t last = positions->risks[positions->count - 1];
  size_t count = is_extended(&search->scenarios, positions) ? 1 : search->scenarios.risk_count - last;
  most = most < RISKS_TRIED_TOGETHER ? most : RISKS_TRIED_TOGETHER;
  return (IndexList){search->risk_order + last, count < most ? count : most};
}

void search_jobs(LoadSearch *search, JobRange jobs, Findings *findings) {
  const Flows *flows = search_flows(search);
  follow_units(search, findings);
  for (size_t peak = 0; !findings->has_intact && peak < flows->load_count; peak++) {
    uint32_t period;
    const Limb *load = find_busiest(flows, loads_after(flows, 0), NULL, peak, &period);
    offer_peak(findings, peak, load, (IndexList){0}, period);
  }
  findings->has_intact = true;
  uint64_t number = jobs.first * search->job_size;
  uint64_t end = number + jobs.count * search->job_size;
  end = end < search->scenarios.count ? end : search->scenarios.count;
  Scenario positions = scenario_at(&search->scenarios, number);
  while (number < end) {
    fail_all_but_last(search, &positions);
    IndexList risks = number ? last_risks(search, &positions, end - number) : (IndexList){0};
    flows_try_each(search->flows, risks);
    follow_units(search, findings);
    size_t overloaded = count_overloaded_links(search);
    size_t count = number ? risks.count : 1;
    for (size_t i = 0; i < count; i++) {
      record_scenario(search, &positions, overloaded, number ? &flows->differences[i] : NULL, findings);
      if (++number == end || number % search->job_size == 0)
        flush_odds(&search->odds, &findings->odds);
      if (number < end)
        advance_scenario(&search->scenarios, &positions);
    }
  }
}
