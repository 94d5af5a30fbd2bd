#include "common/load/sampling/draws.h"

#include <endian.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

ScenarioDraws draws_new(const Topology *topology, const Risks *risks, uint32_t least_failures,
                        uint64_t seed) {
  size_t count = risks->count, row = count + 1;
  Real *chances = allocate_zeroed((least_failures + 1) * row, sizeof *chances);
  Real *fails = allocate(count, sizeof *fails);
  chances[0] = REAL_ONE;
  for (size_t i = 0; i < count; i++) {
    mpq_srcptr probability = rational_value(topology->rationals, risks->items[i].probability);
    fails[i] = real_from_fraction(probability);
    chances[i + 1] = real_multiply(chances[i], real_complement(probability, fails[i]));
  }
  // Either risk i is up too, or it is down and one fewer of those after it need be.
  for (size_t j = 1; j <= least_failures; j++)
    for (size_t i = count; i--;) {
      Real of_rest = real_divide(chances[(j - 1) * row + i + 1], chances[i + 1]);
      chances[j * row + i] =
          real_add(chances[j * row + i + 1], real_multiply(real_multiply(chances[i], fails[i]), of_rest));
    }
  free(fails);
  return (ScenarioDraws){seed, (uint32_t)count, least_failures, chances};
}

void draws_release(ScenarioDraws *draws) { free(draws->chances); }

// Above 0, and at most 1.
static Real uniform(uint64_t seed, uint64_t sample, uint64_t turn) {
  const uint64_t counter[] = {htole64(sample), htole64(turn)};
  return (Real){((long double)(int64_t)(XXH64(counter, sizeof counter, seed) >> 1) + 1) * 0x1p-63L, 0};
}

void draw_scenario(const ScenarioDraws *draws, uint64_t sample, Handles *scenario) {
  scenario->count = 0;
  for (size_t first = 0;;) {
    size_t missing = scenario->count < draws->least_failures ? draws->least_failures - scenario->count : 0;
    const Real *chances = draws->chances + missing * (draws->risk_count + 1);
    Real threshold = real_multiply(chances[first], uniform(draws->seed, sample, scenario->count));
    BISECT(first, draws->risk_count, real_compare(chances[probe + 1], threshold) >= 0);
    if (first == draws->risk_count)
      return;
    PUSH(*scenario, (RiskIndex)first++);
  }
}
