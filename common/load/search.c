#include "common/load/search.h"

#include "common/base/tuning.h"
#include "common/load/risk_order.h"

#include <math.h>

static uint64_t divide_up(uint64_t a, uint64_t b) { return (a + b - 1) / b; }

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
  Rationals *table = search->odds.arithmetic.rationals;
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

static size_t count_overloaded_links(const LoadSearch *search) {
  const Flows *flows = search->flows;
  const Limb *loads = loads_after(flows, failure_count(flows));
  size_t count = 0;
  for (size_t i = 0; i < flows->load_count * flows->width; i += flows->width)
    count += limbs_less(search->ceilings + i, loads + i, flows->width);
  return count;
}

// Looks at the loads that a scenario's last risk changes, and updates the count of overloaded links. A load
// that this risk does not raise has a simpler cause.
ALWAYS_INLINE size_t inspect(const LoadSearch *search, const LoadDifference *difference, IndexList cause,
                             size_t overloaded, Findings *findings, size_t width) {
  const Flows *flows = search->flows;
  const Limb *before = loads_after(flows, failure_count(flows));
  Limb narrow;
  Limb *load = width == 1 ? &narrow : flows->share;
  for (size_t word = 0; word < limbs_for_bits(flows->load_count); word++)
    FOR_EACH_BIT (link, difference->touched[word], word * LIMB_BITS) {
      size_t i = link * width;
      limbs_add(load, before + i, difference->amounts + i, width);
      overloaded += limbs_less(search->ceilings + i, load, width);
      overloaded -= limbs_less(search->ceilings + i, before + i, width);
      if (!limbs_less(load, findings->peaks + i, width) && limbs_less(before + i, load, width))
        offer_peak(findings, link, load, cause);
    }
  return overloaded;
}

// The scenario is the present failures, which overload so many links, and then the difference, if there is
// one.
static void record_scenario(LoadSearch *search, const Scenario *positions, size_t overloaded,
                            const LoadDifference *difference, Findings *findings) {
  const Flows *flows = search->flows;
  size_t width = flows->width;
  size_t lost = (flows->load_count - 1) * width;
  limbs_copy(flows->share, loads_after(flows, failure_count(flows)) + lost, width);
  if (difference)
    limbs_add(flows->share, flows->share, difference->amounts + lost, width);
  bool loses = !limbs_are_zero(flows->share, width);
  Scenario scenario;
  name_risks(search, positions, &scenario);
  if (difference) {
    IndexList cause = {scenario.risks, scenario.count};
    overloaded = width == 1 ? inspect(search, difference, cause, overloaded, findings, 1)
                            : inspect(search, difference, cause, overloaded, findings, width);
  }
  findings->overloaded_count += overloaded > 0;
  findings->losing_count += loses;
  if (search->question->capacities.count)
    add_scenario_odds(&search->odds, &scenario, overloaded > 0, &findings->odds);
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
  for (size_t peak = 0; !findings->has_intact && peak < findings->count; peak++)
    offer_peak(findings, peak, loads_after(flows, 0) + peak * flows->width, (IndexList){0});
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
