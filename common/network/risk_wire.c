#include "common/network/risk_wire.h"

bool risks_from_words(const Topology *topology, IndexList words, Risks *risks) {
  const size_t subject_counts[] = {[RISK_CABLE] = cabling_of(topology)->links.count,
                                   [RISK_SWITCH] = topology->switches.count,
                                   [RISK_GROUP] = cabling_of(topology)->srlgs.count};
  size_t count = words.count * sizeof *words.items / sizeof(Risk);
  *risks = (Risks){.items = copy_array(words.items, count, sizeof(Risk)), .count = count};
  FOR_EACH (risk, *risks)
    if (risk->kind >= LENGTH(subject_counts) || risk->subject >= subject_counts[risk->kind] ||
        risk->probability == RATIONAL_ZERO || !is_probability(topology->rationals, risk->probability))
      return false;
  *risks = risks_from_items(topology, risks->items, count);
  return count * sizeof(Risk) == words.count * sizeof *words.items;
}

bool demands_fit(const Topology *topology, const Demands *demands) {
  uint64_t least_pair = 0;
  size_t target_count = count_possible_targets(topology), number_count = rationals_count(topology->rationals);
  FOR_EACH (demand, *demands) {
    uint64_t pair = (uint64_t)demand->target << 32 | demand->source;
    if (pair < least_pair || demand->source >= topology->switches.count || demand->target >= target_count ||
        demand->volume == RATIONAL_ZERO || demand->volume >= number_count)
      return false;
    least_pair = pair + 1;
  }
  return true;
}
