// Integers of a fixed number of 64-bit limbs, lowest first, that wrap around. Lengths and loads are exact at
// any size this way, yet code that is inlined for a width of 1 compiles to plain machine arithmetic.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h> // before gmp.h, which then declares its stream functions
#include <string.h>

#include <gmp.h>

typedef mp_limb_t Limb;
enum { LIMB_BITS = 64 };
_Static_assert(GMP_NUMB_BITS == LIMB_BITS, "GMP must have 64-bit limbs");

static inline size_t limbs_for_bits(size_t bits) { return (bits + LIMB_BITS - 1) / LIMB_BITS; }

ALWAYS_INLINE void limbs_copy(Limb *to, const Limb *from, size_t width) {
  for (size_t i = 0; i < width; i++)
    to[i] = from[i];
}

ALWAYS_INLINE void limbs_clear(Limb *number, size_t width) {
  for (size_t i = 0; i < width; i++)
    number[i] = 0;
}

ALWAYS_INLINE bool limbs_are_zero(const Limb *number, size_t width) {
  Limb any = 0;
  for (size_t i = 0; i < width; i++)
    any |= number[i];
  return !any;
}

ALWAYS_INLINE bool limbs_equal(const Limb *a, const Limb *b, size_t width) {
  Limb difference = 0;
  for (size_t i = 0; i < width; i++)
    difference |= a[i] ^ b[i];
  return !difference;
}

// As unsigned numbers.
ALWAYS_INLINE bool limbs_less(const Limb *a, const Limb *b, size_t width) {
  if (!width)
    __builtin_unreachable();
  size_t i = width - 1;
  while (i && a[i] == b[i])
    i--;
  return a[i] < b[i];
}

ALWAYS_INLINE void limbs_add(Limb *sum, const Limb *a, const Limb *b, size_t width) {
  bool carry = false;
  for (size_t i = 0; i < width; i++) {
    Limb limb;
    bool has_wrapped = __builtin_add_overflow(a[i], b[i], &limb);
    carry = __builtin_add_overflow(limb, (Limb)carry, &sum[i]) | has_wrapped;
  }
}

ALWAYS_INLINE void limbs_subtract(Limb *difference, const Limb *a, const Limb *b, size_t width) {
  bool borrow = false;
  for (size_t i = 0; i < width; i++) {
    Limb limb;
    bool has_wrapped = __builtin_sub_overflow(a[i], b[i], &limb);
    borrow = __builtin_sub_overflow(limb, (Limb)borrow, &difference[i]) | has_wrapped;
  }
}

// The value must fit, and not be negative.
static inline void limbs_from_integer(Limb *number, mpz_srcptr value, size_t width) {
  for (size_t i = 0; i < width; i++)
    number[i] = mpz_getlimbn(value, (mp_size_t)i);
}

// A read-only integer that borrows the limbs.
static inline mpz_srcptr limbs_as_integer(mpz_ptr view, const Limb *number, size_t width) {
  return mpz_roinit_n(view, number, (mp_size_t)width);
}

// The set bits of one limb, lowest first, numbered from `first`.
#define FOR_EACH_BIT(number, bits, first)                                                                    \
  for (Limb rest = (bits), (number); rest && ((number) = (first) + (Limb)__builtin_ctzl(rest), true);        \
       rest &= rest - 1)
