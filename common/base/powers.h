// Powers whose exponent is a power of two. Unlike pow(), these round alike on every processor.
#pragma once

#include <math.h>

static inline double squared(double base, unsigned times) {
  for (; times; times--)
    base *= base;
  return base;
}

static inline double root_of(double power, unsigned squarings) {
  for (; squarings; squarings--)
    power = sqrt(power);
  return power;
}
