#include "tests/common/availability/connectivity/samples.h"

#include "tests/support/networks.h"
#include "tests/unit.h"

#include <assert.h>

enum { MOST_GROUPS = 3 };

typedef struct {
  SwitchIndex ends[2];
  Rational fail;
  uint32_t groups; // as bits
} Cable;

typedef VECTOR(Cable) Cables;

static Sample *sample_new(uint32_t switch_count) {
  Sample *sample = allocate_zeroed(1, sizeof *sample);
  sample->topology = topology_new(rationals_new());
  for (uint32_t i = 0; i < switch_count; i++)
    PUSH(sample->topology->switches, {.id = "s", .label = "s"});
  sample->question = (AvailabilityQuestion){.topology = sample->topology,
                                            .risks = &sample->risks,
                                            .scheme = scheme_named("spf"),
                                            .within = NO_RATIONAL,
                                            .allowed = NO_RATIONAL,
                                            .precision = 1e-3};
  return sample;
}

static void join_groups(SrlgMembers *members, uint32_t member, uint32_t groups) {
  for (uint32_t group = 0; group < MOST_GROUPS; group++)
    if (groups >> group & 1)
      PUSH(*members, {member, group});
}

// A cable has its number as the port at both ends.
static void lay_cables(Sample *sample, Cables *cables, const Rational *group_fail) {
  Topology *topology = sample->topology;
  topology->first_link.count = topology->first_host_port.count = 0;
  for (SwitchIndex at = 0; at <= topology->switches.count; at++) {
    PUSH(topology->first_link, (uint32_t)topology->links.count);
    PUSH(topology->first_host_port, 0);
    for (uint32_t i = 0; i < cables->count; i++)
      for (int end = 0; end < 2; end++) {
        const Cable *cable = &cables->items[i];
        if (cable->ends[end] != at)
          continue;
        join_groups(&topology->link_srlgs, (uint32_t)topology->links.count, cable->groups);
        PUSH(topology->links, {cable->ends[!end], i + 1, i + 1, cable->fail, RATIONAL_ONE, 0});
      }
  }
  sample->risks = risks_of(topology, &(RiskParameters){.group_fail = group_fail});
  RELEASE(*cables);
}

static void add_target(Sample *sample, SwitchIndex at, uint32_t first_source) {
  Target target = {.first_source = first_source,
                   .source_count = (uint32_t)sample->question.sources.count - first_source};
  PUSH(target.switches, at);
  PUSH(sample->question.targets, target);
}

static void ask_one_pair(Sample *sample, SwitchIndex source, SwitchIndex target) {
  PUSH(sample->question.sources, {source, RATIONAL_ONE});
  add_target(sample, target, 0);
}

void ask_all_pairs(Sample *sample) {
  FOR_EACH (target, sample->question.targets)
    RELEASE(target->switches);
  sample->question.targets.count = sample->question.sources.count = 0;
  for (SwitchIndex at = 0; at < sample->topology->switches.count; at++)
    PUSH(sample->question.sources, {at, RATIONAL_ONE});
  for (SwitchIndex at = 0; at < sample->topology->switches.count; at++)
    add_target(sample, at, 0);
}

static Rational random_weight(Sample *sample, Random *random) {
  uint32_t numerator = 1 + random_below(random, 9);
  return rational_fraction(open_table(sample->topology), numerator, 1 + random_below(random, 3));
}

static void ask_anycast(Sample *sample, Random *random, uint32_t set_size) {
  for (SwitchIndex at = set_size; at < sample->topology->switches.count; at++)
    PUSH(sample->question.sources, {at, random_weight(sample, random)});
  add_target(sample, 0, 0);
  for (SwitchIndex at = 1; at < set_size; at++)
    PUSH(sample->question.targets.items->switches, at);
}

static void ask_demands(Sample *sample, Random *random) {
  uint32_t count = (uint32_t)sample->topology->switches.count;
  ask_one_pair(sample, 1, 0);
  for (SwitchIndex target = 1; target < count; target++) {
    uint32_t first = (uint32_t)sample->question.sources.count;
    for (SwitchIndex at = 0; at < count; at++)
      if (at != target && one_in(random, 3))
        PUSH(sample->question.sources,
             {at, one_in(random, 6) ? RATIONAL_ZERO : random_weight(sample, random)});
    if (sample->question.sources.count > first)
      add_target(sample, target, first);
  }
}

static void ask_random_pairs(Sample *sample, Random *random) {
  uint32_t count = (uint32_t)sample->topology->switches.count;
  switch (random_below(random, 6)) {
  case 0: ask_one_pair(sample, count - 1, 0); break;
  case 1: ask_anycast(sample, random, 1); break;
  case 2: ask_anycast(sample, random, 1 + random_below(random, count - 1)); break;
  case 3: ask_demands(sample, random); break;
  case 4:
    ask_one_pair(sample, 0, 1);
    for (SwitchIndex at = 2; at < count; at++)
      add_target(sample, at, 0);
    break;
  default:
    ask_all_pairs(sample);
    FOR_EACH (source, sample->question.sources)
      source->weight = random_weight(sample, random);
  }
}

static Rational random_fail(Sample *sample, Random *random, size_t *risks_left) {
  static const uint64_t FAILS[][2] = {{0, 1},      {1, 1},  {1, 1000000000000}, {1, 2},
                                      {999, 1000}, {1, 10}, {1, 1000},          {1, 1000},
                                      {1, 1000},   {1, 50}, {1, 100},           {17, 100}};
  const uint64_t *fail = FAILS[random_below(random, LENGTH(FAILS))];
  if (!*risks_left || !fail[0])
    return RATIONAL_ZERO;
  --*risks_left;
  return rational_fraction(open_table(sample->topology), fail[0], fail[1]);
}

Sample *random_sample(uint64_t seed, uint32_t most_switches, size_t most_risks) {
  Random random = {seed};
  uint32_t count = 2 + random_below(&random, most_switches - 1),
           group_count = one_in(&random, 2) ? MOST_GROUPS : 0;
  assert(count >= 2);
  Sample *sample = sample_new(count);
  Topology *topology = sample->topology;
  Rational group_fail[MOST_GROUPS];
  for (uint32_t group = 0; group < group_count; group++) {
    PUSH(topology->srlgs, {"g", 0});
    group_fail[group] = random_fail(sample, &random, &most_risks);
  }
  bool do_switches_fail = one_in(&random, 2);
  for (SwitchIndex at = 0; at < count; at++) {
    PUSH(topology->switch_fails,
         do_switches_fail && one_in(&random, 2) ? random_fail(sample, &random, &most_risks) : RATIONAL_ZERO);
    join_groups(&topology->switch_srlgs, at,
                one_in(&random, 5) ? random_below(&random, 1 << group_count) : 0);
  }
  Cables cables = {0};
  for (uint32_t i = one_in(&random, 8), total = count + random_below(&random, count + 2); i < total; i++) {
    SwitchIndex from = i + 1 < count ? i + 1 : random_below(&random, count);
    SwitchIndex to =
        i + 1 < count ? random_below(&random, from) : (from + 1 + random_below(&random, count - 1)) % count;
    uint32_t groups = one_in(&random, 3) ? random_below(&random, 1 << group_count) : 0;
    PUSH(cables, {{from, to}, random_fail(sample, &random, &most_risks), groups});
  }
  lay_cables(sample, &cables, group_count ? group_fail : NULL);
  ask_random_pairs(sample, &random);
  return sample;
}

static Sample *end_to_end(Sample *sample, Cables *cables, uint64_t odds) {
  FOR_EACH (cable, *cables)
    cable->fail = rational_fraction(open_table(sample->topology), 1, odds);
  lay_cables(sample, cables, NULL);
  ask_one_pair(sample, 0, (uint32_t)sample->topology->switches.count - 1);
  return sample;
}

Sample *grid_sample(uint32_t side, uint64_t odds) {
  assert(side > 0);
  Cables cables = {0};
  for (SwitchIndex at = 0; at < side * side; at++) {
    if (at % side)
      PUSH(cables, {.ends = {at - 1, at}});
    if (at >= side)
      PUSH(cables, {.ends = {at - side, at}});
  }
  return end_to_end(sample_new(side * side), &cables, odds);
}

Sample *clique_sample(uint32_t size, uint64_t odds) {
  Cables cables = {0};
  for (SwitchIndex at = 0; at < size; at++)
    for (SwitchIndex other = 0; other < at; other++)
      PUSH(cables, {.ends = {other, at}});
  return end_to_end(sample_new(size), &cables, odds);
}

Sample *doubled_chain_sample(uint32_t length, uint64_t odds) {
  Cables cables = {0};
  for (uint32_t i = 0; i < 2 * length; i++)
    PUSH(cables, {.ends = {i / 2, i / 2 + 1}});
  return end_to_end(sample_new(length + 1), &cables, odds);
}

void sample_free(Sample *sample) {
  availability_question_release(&sample->question);
  risks_release(&sample->risks);
  topology_free(sample->topology);
  free(sample);
}

void assert_holds(Interval interval, long double value) {
  if (!(interval.lower <= value * (1 + 1e-9L) && value * (1 - 1e-9L) <= interval.upper))
    fail_msg("[%.15Lg, %.15Lg] does not hold %.15Lg", interval.lower, interval.upper, value);
}
