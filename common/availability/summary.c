#include "common/availability/summary.h"

#include <float.h>
#include <math.h>

typedef struct {
  long double lower, upper, weight;
  Rational exact, exact_weight; // `exact` is NO_RATIONAL once a term has no fraction
} WeightedSum;

struct Summary {
  const AvailabilityQuestion *question;
  Availability *answer;
  WeightedSum all;
  WeightedSum *weighted, *weightless; // by switch
  WeightedSum *savings;               // by risk; NULL until a part has some
  Interval one, worst;
  long double greatest_lower, greatest_upper;
};

ALWAYS_INLINE void add_term(Rationals *rationals, WeightedSum *sum, Interval term, Interval weight) {
  sum->lower += weight.lower * term.lower;
  sum->upper += weight.lower * term.upper;
  sum->weight += weight.lower;
  if (sum->exact == NO_RATIONAL || term.exact == NO_RATIONAL) {
    sum->exact = NO_RATIONAL;
    return;
  }
  sum->exact = rational_add(rationals, sum->exact, rational_multiply(rationals, weight.exact, term.exact));
  sum->exact_weight = rational_add(rationals, sum->exact_weight, weight.exact);
}

static Interval mean_of(Rationals *rationals, const WeightedSum *sum) {
  if (sum->exact != NO_RATIONAL)
    return interval_exactly(rationals, rational_divide(rationals, sum->exact, sum->exact_weight));
  return interval_between(fminl(sum->lower / sum->weight, 1), fminl(sum->upper / sum->weight, 1));
}

Summary *summary_new(const AvailabilityQuestion *question, Availability *answer) {
  size_t switch_count = question->topology->switches.count;
  WeightedSum *by_switch = allocate_zeroed(2 * switch_count, sizeof *by_switch);
  Summary summary = {question,
                     answer,
                     .weighted = by_switch,
                     .weightless = by_switch + switch_count,
                     .one = interval_exactly(answer->rationals, RATIONAL_ONE),
                     .worst = interval_between(-1, -1)};
  return copy_array(&summary, 1, sizeof summary);
}

// Returns whether the pair is the worst so far.
ALWAYS_INLINE bool add_to_maximum(Summary *summary, Interval pair, SwitchIndex source, uint32_t target) {
  summary->greatest_lower = pair.lower > summary->greatest_lower ? pair.lower : summary->greatest_lower;
  summary->greatest_upper = pair.upper > summary->greatest_upper ? pair.upper : summary->greatest_upper;
  const Interval *worst = &summary->worst;
  bool is_plainly_no_worse =
      pair.lower < worst->lower * (1 - TIE_ROUNDING) ||
      (pair.exact == NO_RATIONAL && pair.lower <= worst->lower && pair.upper <= worst->upper);
  if (is_plainly_no_worse || compare_intervals(summary->answer->rationals, pair, *worst) <= 0)
    return false;
  summary->worst = pair;
  summary->answer->worst_source = source;
  summary->answer->worst_target = target;
  return true;
}

static void finish_savings(const Summary *summary) {
  size_t risk_count = summary->question->risks->count;
  Interval *savings = allocate(risk_count, sizeof *savings);
  for (size_t risk = 0; risk < risk_count; risk++)
    savings[risk] = mean_of(summary->answer->rationals, &summary->savings[risk]);
  rank_savings(summary->question, savings, risk_count, summary->answer);
  drop_unproved_savings(summary->answer);
  free(savings);
}

void summary_finish(Summary *summary) {
  Availability *answer = summary->answer;
  answer->mean = mean_of(answer->rationals, &summary->all);
  answer->max = summary->all.exact != NO_RATIONAL
                    ? summary->worst
                    : interval_between(fminl(summary->greatest_lower, 1), fminl(summary->greatest_upper, 1));
  answer->by_switch.count = 0;
  for (SwitchIndex at = 0; at < summary->question->topology->switches.count; at++) {
    const WeightedSum *sum =
        summary->weighted[at].weight > 0 ? &summary->weighted[at] : &summary->weightless[at];
    bool sends = sum->weight > 0;
    PUSH(answer->by_switch, {sends, sends ? mean_of(answer->rationals, sum) : interval_between(0, 0)});
  }
  if (summary->savings)
    finish_savings(summary);
  free(summary->savings);
  free(summary->weighted);
  free(summary);
}

static void list_pair(const AvailabilityQuestion *question, Interval pair, Availability *answer) {
  PUSH(answer->by_pair, pair);
  if (interval_is_narrow(pair, question->precision))
    return;
  double width = fmax(allowed_width(pair, question->precision), DBL_MIN);
  answer->wanted_width = answer->wanted_width > 0 ? fmin(answer->wanted_width, width) : width;
}

void summarise_pairs(const AvailabilityQuestion *question, PairInterval *interval_of, void *context,
                     Availability *answer) {
  Rationals *rationals = answer->rationals;
  Summary *summary = summary_new(question, answer);
  Interval weight = summary->one;
  answer->by_pair.count = 0;
  answer->wanted_width = 0;
  if (question->lists_pairs)
    RESERVE(answer->by_pair, count_pairs(question));
  for (uint32_t target = 0; target < question->targets.count; target++)
    FOR_EACH_SOURCE (source, question, &question->targets.items[target]) {
      Interval pair = interval_of(context, target, source);
      if (source->weight != weight.exact)
        weight = interval_exactly(rationals, source->weight);
      add_term(rationals, &summary->all, pair, weight);
      if (source->weight == RATIONAL_ZERO)
        add_term(rationals, &summary->weightless[source->at], pair, summary->one);
      else
        add_term(rationals, &summary->weighted[source->at], pair, weight);
      add_to_maximum(summary, pair, source->at, target);
      if (question->lists_pairs)
        list_pair(question, pair, answer);
    }
  summary_finish(summary);
}

void summarise_ignorance(const AvailabilityQuestion *question, bool lists_switches, Availability *answer) {
  answer->rationals = answer->rationals ? answer->rationals : rationals_extend(question->topology->rationals);
  answer->mean = answer->max = interval_between(0, 1);
  answer->unlisted_saving = question->saving_count > 0;
  answer->worst_target = 0;
  FOR_EACH_SOURCE (source, question, question->targets.items) {
    answer->worst_source = source->at;
    break;
  }
  answer->by_switch.count = answer->by_pair.count = 0;
  for (uint64_t left = question->lists_pairs ? count_pairs(question) : 0; left; left--)
    list_pair(question, answer->mean, answer);
  if (!lists_switches)
    return;
  while (answer->by_switch.count < question->topology->switches.count)
    PUSH(answer->by_switch, {false, interval_between(0, 0)});
  uint32_t *pair_counts = count_pairs_by_source(question);
  for (size_t i = 0; i < question->sources.count; i++)
    if (pair_counts[i])
      answer->by_switch.items[question->sources.items[i].at] = (SourceAnswer){true, answer->mean};
  free(pair_counts);
}

static Rational times(Rationals *table, Rational weight, uint32_t count) {
  return count == 1 ? weight : rational_multiply(table, weight, rational_fraction(table, count, 1));
}

Rational total_weight(const AvailabilityQuestion *question, Rationals *table) {
  RationalSum sum;
  sum_init(&sum);
  uint32_t *pair_counts = count_pairs_by_source(question);
  for (size_t i = 0; i < question->sources.count; i++)
    sum_add(&sum, rational_value(table, times(table, question->sources.items[i].weight, pair_counts[i])));
  free(pair_counts);
  Rational total = sum_finish(&sum, table);
  sum_release(&sum);
  return total;
}

// A switch's mean in the part stands for each of its pairs there. If some of those have weight, it is not the
// mean of the others, but then those never count.
static void add_switches(Summary *summary, const AvailabilityQuestion *part, const Availability *answer) {
  Rationals *rationals = summary->answer->rationals;
  uint32_t *pair_counts = count_pairs_by_source(part);
  for (size_t i = 0; i < part->sources.count; i++) {
    PairSource source = part->sources.items[i];
    bool has_weight = source.weight != RATIONAL_ZERO;
    if (pair_counts[i])
      add_term(rationals, &(has_weight ? summary->weighted : summary->weightless)[source.at],
               adopt_interval(summary->answer, answer, answer->by_switch.items[source.at].mean),
               interval_exactly(rationals,
                                times(rationals, has_weight ? source.weight : RATIONAL_ONE, pair_counts[i])));
  }
  free(pair_counts);
}

static void add_savings(Summary *summary, const Availability *answer, Interval weight) {
  size_t risk_count = summary->question->risks->count;
  Rationals *rationals = summary->answer->rationals;
  if (!summary->savings)
    summary->savings = allocate_zeroed(risk_count, sizeof(WeightedSum));
  Interval unlisted = interval_between(0, answer->unlisted_saving);
  if (answer->mean.exact != NO_RATIONAL && answer->unlisted_saving == 0)
    unlisted.exact = RATIONAL_ZERO;
  Interval *savings = allocate(risk_count, sizeof *savings);
  for (size_t risk = 0; risk < risk_count; risk++)
    savings[risk] = unlisted;
  FOR_EACH (item, answer->savings)
    savings[item->risk] = adopt_interval(summary->answer, answer, item->saving);
  for (size_t risk = 0; risk < risk_count; risk++)
    add_term(rationals, &summary->savings[risk], savings[risk], weight);
  free(savings);
}

bool summary_add_part(Summary *summary, const AvailabilityQuestion *part, uint32_t first_target,
                      const Availability *answer) {
  Rationals *rationals = summary->answer->rationals;
  Interval weight = interval_exactly(rationals, total_weight(part, rationals));
  add_term(rationals, &summary->all, adopt_interval(summary->answer, answer, answer->mean), weight);
  add_switches(summary, part, answer);
  if (part->saving_count)
    add_savings(summary, answer, weight);
  return add_to_maximum(summary, adopt_interval(summary->answer, answer, answer->max), answer->worst_source,
                        first_target + answer->worst_target);
}
