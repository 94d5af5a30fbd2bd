#include "common/availability/answer.h"

#include <math.h>

// Doubles give out a little below this, so not even savings are narrowed further.
#define LEAST_DOUBT 1e-270L
// Ends that have been made to meet may be this far, relatively, from an equal saving's.
#define SAVING_ROUNDING 1e-9L
// Values this close, relatively, differ only by rounding: equal pairs must not trade places over it.
#define ROUNDING 1e-12L

Interval interval_exactly(const Rationals *rationals, Rational value) {
  long double rounded = fraction_to_float(rational_value(rationals, value));
  return (Interval){rounded, rounded, value};
}

bool interval_is_narrow(Interval interval, double precision) {
  return interval.upper <= (1 + (long double)precision) * interval.lower ||
         (precision > 0 && interval.upper < NEGLIGIBLE);
}

static int compare_values(long double a, long double b) {
  return fabsl(a - b) <= ROUNDING * fmaxl(fabsl(a), fabsl(b)) ? 0 : ORDER(a, b);
}

static int compare_intervals(const Rationals *rationals, Interval a, Interval b) {
  if (a.exact != NO_RATIONAL && b.exact != NO_RATIONAL)
    return rational_compare(rationals, a.exact, b.exact);
  int order = compare_values(a.lower, b.lower);
  return order ? order : compare_values(a.upper, b.upper);
}

typedef struct {
  long double lower, upper, weight;
  Rational exact, exact_weight; // `exact` is NO_RATIONAL once a term has no fraction
} WeightedSum;

static void add_term(Rationals *rationals, WeightedSum *sum, Interval term, Interval weight) {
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

Interval unknown_interval(void *context, uint32_t target, const PairSource *source) {
  (void)context, (void)target, (void)source;
  return interval_between(0, 1);
}

void summarise_pairs(const AvailabilityQuestion *question, PairInterval *interval_of, void *context,
                     Availability *answer) {
  Rationals *rationals = answer->rationals;
  size_t switch_count = question->topology->switches.count;
  WeightedSum all = {0}, *weighted = allocate_zeroed(2 * switch_count, sizeof *weighted);
  WeightedSum *weightless = weighted + switch_count;
  Interval one = interval_exactly(rationals, RATIONAL_ONE), weight = one, worst = interval_between(-1, -1);
  long double lower = 0, upper = 0;
  for (uint32_t target = 0; target < question->targets.count; target++)
    FOR_EACH_SOURCE (source, question, &question->targets.items[target]) {
      Interval pair = interval_of(context, target, source);
      if (source->weight != weight.exact)
        weight = interval_exactly(rationals, source->weight);
      add_term(rationals, &all, pair, weight);
      if (source->weight == RATIONAL_ZERO)
        add_term(rationals, &weightless[source->at], pair, one);
      else
        add_term(rationals, &weighted[source->at], pair, weight);
      lower = pair.lower > lower ? pair.lower : lower;
      upper = pair.upper > upper ? pair.upper : upper;
      if (pair.lower >= worst.lower * (1 - ROUNDING) && compare_intervals(rationals, pair, worst) > 0) {
        worst = pair;
        answer->worst_source = source->at;
        answer->worst_target = target;
      }
    }
  answer->mean = mean_of(rationals, &all);
  answer->max = all.exact != NO_RATIONAL ? worst : interval_between(fminl(lower, 1), fminl(upper, 1));
  answer->by_switch.count = 0;
  for (SwitchIndex at = 0; at < switch_count; at++) {
    const WeightedSum *sum = weighted[at].weight > 0 ? &weighted[at] : &weightless[at];
    bool sends = sum->weight > 0;
    PUSH(answer->by_switch, {sends, sends ? mean_of(rationals, sum) : interval_between(0, 0)});
  }
  free(weighted);
}

Rational total_weight(const AvailabilityQuestion *question, Rationals *table) {
  RationalSum sum;
  sum_init(&sum);
  FOR_EACH (target, question->targets)
    FOR_EACH_SOURCE (source, question, target)
      sum_add(&sum, rational_value(table, source->weight));
  Rational total = sum_finish(&sum, table);
  sum_release(&sum);
  return total;
}

static void unlist_last_saving(Availability *answer) {
  Saving last = POP(answer->savings);
  answer->unlisted_saving = fmaxl(answer->unlisted_saving, last.saving.upper);
}

// An insertion sort, since ties within rounding make no total order.
void rank_savings(const AvailabilityQuestion *question, const Interval *by_risk, size_t risk_count,
                  Availability *answer) {
  const Rationals *rationals = answer->rationals;
  answer->savings.count = 0;
  answer->unlisted_saving = 0;
  for (uint32_t risk = 0; risk < risk_count; risk++) {
    if (by_risk[risk].upper <= 0)
      continue;
    size_t place = answer->savings.count;
    PUSH(answer->savings, {0});
    Saving *ranked = answer->savings.items;
    for (; place && compare_intervals(rationals, by_risk[risk], ranked[place - 1].saving) > 0; place--)
      ranked[place] = ranked[place - 1];
    ranked[place] = (Saving){risk, by_risk[risk]};
    if (answer->savings.count > question->saving_count)
      unlist_last_saving(answer);
  }
}

long double doubt_of_savings(const AvailabilityQuestion *question, const Availability *answer) {
  bool is_full = answer->savings.count && answer->savings.count == question->saving_count;
  long double last = is_full ? LAST(answer->savings).saving.lower : 0;
  long double doubt = fmaxl(0, answer->unlisted_saving - last * (1 + SAVING_ROUNDING));
  FOR_EACH (item, answer->savings)
    doubt = fmaxl(doubt, item->saving.upper - item->saving.lower);
  return doubt;
}

void drop_unproved_savings(Availability *answer) {
  while (answer->savings.count && LAST(answer->savings).saving.lower <= 0)
    unlist_last_saving(answer);
}

static int compare_cuts(const void *left, const void *right, void *rationals) {
  const Cut *a = left, *b = right;
  int order = rational_compare(rationals, b->probability, a->probability);
  if (!order)
    order = ORDER(a->risks.count, b->risks.count);
  for (size_t i = 0; !order && i < a->risks.count; i++)
    order = ORDER(a->risks.items[i], b->risks.items[i]);
  return order;
}

void add_cut(const AvailabilityQuestion *question, IndexList risks, Availability *answer) {
  Cut cut = {.probability = RATIONAL_ONE};
  FOR_EACH (risk, risks) {
    PUSH(cut.risks, *risk);
    cut.probability =
        rational_multiply(answer->rationals, cut.probability, question->risks->items[*risk].probability);
  }
  if (cut.risks.count)
    qsort(cut.risks.items, cut.risks.count, sizeof(RiskIndex), order_indices);
  PUSH(answer->cuts, cut);
}

void rank_cuts(const AvailabilityQuestion *question, Availability *answer) {
  if (answer->cuts.count)
    qsort_r(answer->cuts.items, answer->cuts.count, sizeof(Cut), compare_cuts, answer->rationals);
  for (; answer->cuts.count > question->cut_count; answer->cuts.count--)
    RELEASE(LAST(answer->cuts).risks);
}

Requirement judge_requirement(const AvailabilityQuestion *question, const Availability *answer) {
  const Rationals *rationals = answer->rationals;
  if (question->allowed == NO_RATIONAL)
    return REQUIREMENT_MET;
  if (answer->max.exact != NO_RATIONAL)
    return rational_compare(rationals, answer->max.exact, question->allowed) <= 0 ? REQUIREMENT_MET
                                                                                  : REQUIREMENT_MISSED;
  long double allowed = interval_exactly(rationals, question->allowed).lower;
  if (compare_values(answer->max.upper, allowed) <= 0)
    return REQUIREMENT_MET;
  return compare_values(answer->max.lower, allowed) > 0 ? REQUIREMENT_MISSED : REQUIREMENT_OPEN;
}

static bool are_savings_settled(const AvailabilityQuestion *question, const Availability *answer) {
  long double doubt = fmaxl(doubt_of_savings(question, answer), answer->mean.upper - answer->mean.lower);
  return doubt <= question->precision * answer->mean.lower ||
         (question->precision > 0 && doubt < LEAST_DOUBT);
}

static bool are_pairs_settled(const AvailabilityQuestion *question, const Availability *answer) {
  return interval_is_narrow(answer->mean, question->precision) &&
         interval_is_narrow(answer->max, question->precision) &&
         judge_requirement(question, answer) != REQUIREMENT_OPEN;
}

bool is_settled(const AvailabilityQuestion *question, const Availability *answer) {
  return (!question->saving_count || are_savings_settled(question, answer)) &&
         are_pairs_settled(question, answer);
}

bool is_all_but_settled(const AvailabilityQuestion *question, const Availability *answer) {
  return question->precision > 0 && answer->mean.upper < NEGLIGIBLE && are_pairs_settled(question, answer);
}

void availability_release(Availability *answer) {
  FOR_EACH (cut, answer->cuts)
    RELEASE(cut->risks);
  RELEASE(answer->cuts);
  RELEASE(answer->savings);
  RELEASE(answer->by_switch);
  rationals_free(answer->rationals);
  answer->rationals = NULL;
}
