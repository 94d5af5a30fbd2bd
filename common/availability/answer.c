#include "common/availability/answer.h"

#include <math.h>

// Doubles give out a little below this, so not even savings are narrowed further.
#define LEAST_DOUBT 1e-270L

Interval interval_exactly(const Rationals *rationals, Rational value) {
  long double rounded = fraction_to_float(rational_value(rationals, value));
  return (Interval){rounded, rounded, value};
}

bool interval_is_narrow(Interval interval, double precision) {
  return interval.upper <= (1 + (long double)precision) * interval.lower ||
         (precision > 0 && interval.upper < NEGLIGIBLE);
}

static int compare_values(long double a, long double b) {
  return fabsl(a - b) <= TIE_ROUNDING * fmaxl(fabsl(a), fabsl(b)) ? 0 : ORDER(a, b);
}

int compare_intervals(const Rationals *rationals, Interval a, Interval b) {
  if (a.exact != NO_RATIONAL && b.exact != NO_RATIONAL)
    return rational_compare(rationals, a.exact, b.exact);
  int order = compare_values(a.lower, b.lower);
  return order ? order : compare_values(a.upper, b.upper);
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
  long double doubt = fmaxl(0, answer->unlisted_saving - last * (1 + INTERVAL_ROUNDING));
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

Interval adopt_interval(Availability *whole, const Availability *part, Interval interval) {
  if (interval.exact != NO_RATIONAL)
    interval.exact = rational_intern(whole->rationals, rational_value(part->rationals, interval.exact));
  return interval;
}

Requirement judge_interval(const Rationals *rationals, Interval interval, Rational allowed) {
  if (interval.exact != NO_RATIONAL)
    return rational_compare(rationals, interval.exact, allowed) <= 0 ? REQUIREMENT_MET : REQUIREMENT_MISSED;
  long double most = interval_exactly(rationals, allowed).lower;
  if (allowed == RATIONAL_ONE || interval.upper * (1 + INTERVAL_ROUNDING) <= most)
    return REQUIREMENT_MET;
  if (interval.lower > most * (1 + INTERVAL_ROUNDING))
    return REQUIREMENT_MISSED;
  return interval.upper <= interval.lower * (1 + INTERVAL_ROUNDING) ? REQUIREMENT_TIED : REQUIREMENT_OPEN;
}

Requirement judge_requirement(const AvailabilityQuestion *question, const Availability *answer) {
  if (question->allowed == NO_RATIONAL)
    return REQUIREMENT_MET;
  return answer->has_verdict ? answer->verdict
                             : judge_interval(answer->rationals, answer->max, question->allowed);
}

static bool are_savings_settled(const AvailabilityQuestion *question, const Availability *answer) {
  long double doubt = fmaxl(doubt_of_savings(question, answer), answer->mean.upper - answer->mean.lower);
  return doubt <= question->precision * answer->mean.lower ||
         (question->precision > 0 && doubt < LEAST_DOUBT);
}

static bool are_pairs_settled(const AvailabilityQuestion *question, const Availability *answer) {
  return interval_is_narrow(answer->mean, question->precision) &&
         interval_is_narrow(answer->max, question->precision) && answer->wanted_width == 0 &&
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
  RELEASE(answer->by_pair);
  RELEASE(answer->by_exit);
  rationals_free(answer->rationals);
  answer->rationals = NULL;
}
