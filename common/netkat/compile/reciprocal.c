// 1/x is the integral of exp(-sx) over s > 0. With s = exp(u - exp(-u)), the integrand falls doubly
// exponentially at both ends, and the trapezoidal rule converges as exp(-pi^2 / STEP).
#include "common/netkat/compile/reciprocal.h"

#include <math.h>

#define STEP 0.25L
#define FIRST_POINT (-3.75L)
// Beyond this exponent, a term is below 1e-18 of the sum.
#define NEGLIGIBLE_EXPONENT 45

// The last bit of expl() depends on the processor, and every rank must get the same bytes.
static long double exponential(long double x) {
  enum { TAYLOR_TERMS = 18 };
  long double doublings = roundl(x / M_LN2l);
  long double rest = x - doublings * M_LN2l;
  long double sum = 1;
  for (int term = TAYLOR_TERMS; term; term--)
    sum = 1 + sum * rest / term;
  return scalbnl(sum, (int)doublings);
}

void expand_reciprocal(long double least, long double most, Exponentials *terms) {
  terms->count = 0;
  for (int point = 0;; point++) {
    long double u = FIRST_POINT + STEP * point;
    long double rate = exponential(u - exponential(-u)) / most;
    if (rate * least > NEGLIGIBLE_EXPONENT)
      return;
    PUSH(*terms, {STEP * rate * (1 + exponential(-u)), rate});
  }
}

long double decay_of(Exponential term, long double x) {
  return term.rate * x > NEGLIGIBLE_EXPONENT ? 0 : exponential(-term.rate * x);
}
