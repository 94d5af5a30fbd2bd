// Without the risk, the scenarios in which it was found down are gone, and those in which it was found up
// are likelier by 1 / (1 - p). So the saving is loss_if_down - loss_if_up * p / (1 - p), but for what is
// open.
#include "common/availability/scenarios/savings.h"

#include <math.h>

// The relative error of a sum of floats over a whole search, with a wide margin. It matters only where the
// two terms nearly cancel.
#define SUM_ERROR 1e-14L
#define STATED_ROUNDING 1e-10L

static Interval exact_difference(Rationals *rationals, Rational a, Rational b) {
  if (rational_compare(rationals, a, b) <= 0)
    return interval_between(0, 0);
  Rational part = rational_complement(rationals, rational_divide(rationals, b, a));
  return interval_exactly(rationals, rational_multiply(rationals, a, part));
}

Interval saving_of(Arithmetic *arithmetic, const Blame *blame, Rational fail, long double open) {
  Amount down = amount_of(arithmetic, fail);
  Amount odds = amount_divide(arithmetic, down,
                              amount_of(arithmetic, rational_complement(arithmetic->rationals, fail)));
  Amount added = amount_multiply(arithmetic, blame->loss_if_up, odds);
  if (arithmetic->is_exact && open == 0)
    return exact_difference(arithmetic->rationals, blame->loss_if_down.exact, added.exact);
  long double gone = amount_value(arithmetic, blame->loss_if_down), p = amount_value(arithmetic, down);
  long double saving = gone - amount_value(arithmetic, added), error = SUM_ERROR * gone;
  if (open == 0 && error < STATED_ROUNDING * saving)
    error = 0;
  // At worst, what is open loses only while the risk is up; at best, only while it is down.
  long double lower = saving - error - fminl(p, open * amount_value(arithmetic, odds));
  long double upper = saving + error + fminl(open, amount_value(arithmetic, blame->open_if_down) + p * open);
  return interval_between(fmaxl(lower, 0), fmaxl(fminl(upper, p), 0));
}
