#include "common/load/scenarios.h"

void count_scenarios(mpz_ptr count, size_t risk_count, uint32_t max_failures) {
  if (max_failures >= risk_count) {
    mpz_ui_pow_ui(count, 2, risk_count);
    return;
  }
  mpz_t binomial;
  mpz_init_set_ui(binomial, 1);
  mpz_set_ui(count, 1);
  for (size_t size = 1; size <= max_failures; size++) {
    mpz_mul_ui(binomial, binomial, risk_count - size + 1);
    mpz_divexact_ui(binomial, binomial, size);
    mpz_add(count, count, binomial);
  }
  mpz_clear(binomial);
}

Scenarios scenarios_new(size_t risk_count, uint32_t max_failures) {
  size_t most = max_failures < risk_count ? max_failures : risk_count;
  size_t row = risk_count + 1;
  uint64_t *subsets = allocate((most + 1) * row, sizeof *subsets);
  for (size_t j = 0; j <= most; j++)
    for (size_t n = 0; n < row; n++)
      subsets[j * row + n] = j && n ? subsets[j * row + n - 1] + subsets[(j - 1) * row + n - 1] : 1;
  return (Scenarios){(uint32_t)risk_count, (uint32_t)most, subsets[most * row + risk_count], subsets};
}

void scenarios_release(Scenarios *scenarios) { free(scenarios->subsets); }

Scenario scenario_at(const Scenarios *scenarios, uint64_t number) {
  Scenario scenario = {0};
  for (RiskIndex risk = 0; number; risk++) {
    size_t more = scenarios->max_failures - scenario.count - 1;
    uint64_t with_risk =
        scenarios->subsets[more * (scenarios->risk_count + 1) + scenarios->risk_count - risk - 1];
    if (number > with_risk) {
      number -= with_risk;
    } else {
      scenario.risks[scenario.count++] = risk;
      number--;
    }
  }
  return scenario;
}

uint64_t number_of_scenario(const Scenarios *scenarios, IndexList risks) {
  uint64_t number = risks.count;
  RiskIndex passed = 0;
  for (size_t i = 0; i < risks.count; i++, passed++) {
    const uint64_t *subsets =
        scenarios->subsets + (scenarios->max_failures - i - 1) * (scenarios->risk_count + 1);
    for (; passed < risks.items[i]; passed++)
      number += subsets[scenarios->risk_count - passed - 1];
  }
  return number;
}

void advance_scenario(const Scenarios *scenarios, Scenario *scenario) {
  if (is_extended(scenarios, scenario)) {
    scenario->risks[scenario->count] = scenario->count ? scenario->risks[scenario->count - 1] + 1 : 0;
    scenario->count++;
    return;
  }
  if (scenario->risks[scenario->count - 1] + 1 == scenarios->risk_count)
    scenario->count--;
  scenario->risks[scenario->count - 1]++;
}

// The sign of the probability of `a` less that of `b`, for sets of one size.
static int compare_likelihood(const Topology *topology, const Risks *risks, IndexList a, IndexList b) {
  size_t same = 0;
  while (same < a.count && risks->items[a.items[same]].probability == risks->items[b.items[same]].probability)
    same++;
  if (same == a.count)
    return 0;
  mpz_t left;
  mpz_t right;
  mpz_init_set_ui(left, 1);
  mpz_init_set_ui(right, 1);
  for (size_t i = same; i < a.count; i++) {
    mpq_srcptr first = rational_value(topology->rationals, risks->items[a.items[i]].probability);
    mpq_srcptr second = rational_value(topology->rationals, risks->items[b.items[i]].probability);
    mpz_mul(left, left, mpq_numref(first));
    mpz_mul(left, left, mpq_denref(second));
    mpz_mul(right, right, mpq_numref(second));
    mpz_mul(right, right, mpq_denref(first));
  }
  int sign = mpz_cmp(left, right);
  mpz_clears(left, right, NULL);
  return sign;
}

bool is_simpler_cause(const Topology *topology, const Risks *risks, IndexList a, IndexList b) {
  if (a.count != b.count)
    return a.count < b.count;
  int sign = compare_likelihood(topology, risks, a, b);
  for (size_t i = 0; !sign && i < a.count; i++)
    sign = ORDER(b.items[i], a.items[i]);
  return sign > 0;
}
