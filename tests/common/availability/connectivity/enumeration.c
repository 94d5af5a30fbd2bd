#include "tests/common/availability/connectivity/enumeration.h"

#include "common/availability/summary.h"
#include "tests/support/networks.h"

static bool is_down(const IndexLists *risks_of_item, uint32_t item, uint32_t scenario) {
  FOR_EACH (risk, index_list(risks_of_item, item))
    if (scenario >> *risk & 1)
      return true;
  return false;
}

static void find_reach(const Sample *sample, uint32_t scenario, uint32_t *reached) {
  const Topology *topology = sample->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    reached[at] = is_down(&sample->risks.of_switch, at, scenario) ? 0 : 1U << at;
  for (size_t hop = 0; hop < topology->switches.count; hop++)
    for (SwitchIndex at = 0; at < topology->switches.count; at++)
      for (uint32_t link = topology->first_link.items[at]; link < topology->first_link.items[at + 1]; link++)
        if (!is_down(&sample->risks.of_link, link, scenario))
          reached[at] |= reached[topology->links.items[link].to];
}

static bool is_lost(const Enumeration *enumeration, SwitchIndex source, const Target *target,
                    uint32_t scenario) {
  uint32_t reached = enumeration->reached[scenario * enumeration->sample->topology->switches.count + source];
  FOR_EACH (at, target->switches)
    if (reached >> *at & 1)
      return false;
  return true;
}

bool is_minimal_cut(const Enumeration *enumeration, SwitchIndex source, const Target *target,
                    uint32_t scenario) {
  for (uint32_t risk = 0; risk < enumeration->sample->risks.count; risk++)
    if (scenario >> risk & 1 && is_lost(enumeration, source, target, scenario ^ 1U << risk))
      return false;
  return is_lost(enumeration, source, target, scenario);
}

// The mean of a value over the scenarios, if the risk `spared` never fails.
static Rational expectation(const Sample *sample, const Rational *by_scenario, uint32_t spared) {
  Rationals *rationals = open_table(sample->topology);
  Rational *values = copy_array(by_scenario, (size_t)1 << sample->risks.count, sizeof *values);
  for (uint32_t risk = (uint32_t)sample->risks.count; risk--;) {
    Rational down = sample->risks.items[risk].probability, up = rational_complement(rationals, down);
    for (uint32_t rest = 0; risk != spared && rest < 1U << risk; rest++)
      if (values[rest] != values[rest | 1U << risk])
        values[rest] = rational_add(rationals, rational_multiply(rationals, up, values[rest]),
                                    rational_multiply(rationals, down, values[rest | 1U << risk]));
  }
  Rational mean = values[0];
  free(values);
  return mean;
}

Rational enumerated_loss(const Enumeration *enumeration, SwitchIndex source, const Target *target) {
  Handles losses = {0};
  for (uint32_t scenario = 0; scenario < 1U << enumeration->sample->risks.count; scenario++)
    PUSH(losses, is_lost(enumeration, source, target, scenario) ? RATIONAL_ONE : RATIONAL_ZERO);
  Rational loss = expectation(enumeration->sample, losses.items, NO_HANDLE);
  RELEASE(losses);
  return loss;
}

static Interval pair_loss(void *context, uint32_t target, const PairSource *source) {
  const Enumeration *enumeration = context;
  const Sample *sample = enumeration->sample;
  return interval_exactly(open_table(sample->topology),
                          enumerated_loss(enumeration, source->at, &sample->question.targets.items[target]));
}

static void find_savings(Enumeration *enumeration) {
  const Sample *sample = enumeration->sample;
  Rationals *rationals = open_table(sample->topology);
  Rational total = total_weight(&sample->question, rationals);
  Handles means = {0};
  for (uint32_t scenario = 0; scenario < 1U << sample->risks.count; scenario++) {
    Rational lost = RATIONAL_ZERO;
    FOR_EACH (target, sample->question.targets)
      FOR_EACH_SOURCE (source, &sample->question, target) {
        if (is_lost(enumeration, source->at, target, scenario))
          lost = rational_add(rationals, lost, source->weight);
      }
    PUSH(means, rational_divide(rationals, lost, total));
  }
  mpq_t saving;
  mpq_init(saving);
  for (uint32_t risk = 0; risk < sample->risks.count; risk++) {
    mpq_sub(saving, rational_value(rationals, enumeration->answer.mean.exact),
            rational_value(rationals, expectation(sample, means.items, risk)));
    PUSH(enumeration->savings, rational_intern(rationals, saving));
  }
  mpq_clear(saving);
  RELEASE(means);
}

Enumeration enumerate(const Sample *sample) {
  size_t switch_count = sample->topology->switches.count;
  Enumeration enumeration = {sample,
                             .reached = allocate(switch_count << sample->risks.count, sizeof(uint32_t))};
  for (uint32_t scenario = 0; scenario < 1U << sample->risks.count; scenario++)
    find_reach(sample, scenario, enumeration.reached + scenario * switch_count);
  enumeration.answer.rationals = open_table(sample->topology); // so that all of its fractions are there
  summarise_pairs(&sample->question, pair_loss, &enumeration, &enumeration.answer);
  find_savings(&enumeration);
  return enumeration;
}

void enumeration_release(Enumeration *enumeration) {
  free(enumeration->reached);
  enumeration->answer.rationals = NULL;
  availability_release(&enumeration->answer);
  RELEASE(enumeration->savings);
}
