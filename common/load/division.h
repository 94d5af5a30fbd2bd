// Splits an amount among equal next hops, or notes what the unit lacks for that.
#pragma once

#include "common/load/flows.h"

static inline Divisor divisor_of(uint32_t number) {
  unsigned shift = (unsigned)__builtin_ctz(number);
  Limb odd = number >> shift;
  Limb inverse = odd;
  while (inverse * odd != 1)
    inverse *= 2 - inverse * odd; // Newton's step doubles the bits that are right
  return (Divisor){inverse, shift, 0};
}

// Jebelean's exact division, from the lowest limb up, of an amount that may be negative. What it carries out
// at the top shows whether the division was exact.
ALWAYS_INLINE void divide_amount(Flows *flows, Limb *share, const Limb *amount, uint32_t count,
                                 size_t width) {
  __extension__ typedef unsigned __int128 Product;
  Divisor divisor = flows->divisors[count];
  Limb odd = count >> divisor.shift;
  Limb sign = -(amount[width - 1] >> (LIMB_BITS - 1));
  Limb carry = 0;
  for (size_t i = 0; i < width; i++) {
    Limb above = i + 1 < width ? amount[i + 1] : sign;
    Limb limb = amount[i] >> divisor.shift | above << 1 << (LIMB_BITS - 1 - divisor.shift);
    share[i] = (limb - carry) * divisor.inverse;
    carry = (limb < carry) + (Limb)((Product)share[i] * odd >> LIMB_BITS);
  }
  bool lacks_two = amount[0] & (((Limb)1 << divisor.shift) - 1);
  if ((lacks_two || carry != ((odd - 1) & sign)) && !flows->missing_factor)
    flows->missing_factor = lacks_two ? 1U << divisor.shift : (uint32_t)odd;
}
