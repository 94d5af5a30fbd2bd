#include "common/wire/numbers.h"

#include "common/base/limbs.h"
#include "common/wire/packing.h"

#include <math.h>

enum { ABSENT = -1, MOST_FLOAT_PARTS = 3, FLOAT_STEP_BITS = 800 };
// Within this factor of 1, every bit of a long double is in the range of doubles.
#define FLOAT_STEP 0x1p800L

typedef union {
  double value;
  uint64_t bits;
} DoubleBits;

void pack_integer(NumberPacker *packer, mpz_srcptr integer) {
  size_t size = mpz_size(integer);
  PUSH(packer->sizes, (int64_t)size);
  APPEND_ITEMS(packer->limbs, mpz_limbs_read(integer), size);
}

void pack_fraction(NumberPacker *packer, mpq_srcptr fraction) {
  if (!fraction) {
    PUSH(packer->sizes, ABSENT);
    return;
  }
  pack_integer(packer, mpq_numref(fraction));
  pack_integer(packer, mpq_denref(fraction));
}

void pack_rational(NumberPacker *packer, const Rationals *table, Rational number) {
  pack_fraction(packer, number == NO_RATIONAL ? NULL : rational_value(table, number));
}

// As a sum of doubles, which needs no call of frexpl() or scalblnl().
void pack_float(NumberPacker *packer, long double value) {
  int64_t steps = 0, parts = 0;
  for (; value > 0 && value < 1 / FLOAT_STEP; steps--)
    value *= FLOAT_STEP;
  for (; value > FLOAT_STEP && isfinite(value); steps++)
    value /= FLOAT_STEP;
  for (; value != 0 && parts < MOST_FLOAT_PARTS; parts++) {
    DoubleBits part = {(double)value};
    PUSH(packer->limbs, part.bits);
    value -= part.value;
  }
  PUSH(packer->sizes, parts);
  PUSH(packer->sizes, steps);
}

void pack_amount(NumberPacker *packer, const Arithmetic *arithmetic, Amount amount) {
  if (arithmetic->is_exact)
    pack_rational(packer, arithmetic->rationals, amount.exact);
  else
    pack_float(packer, amount.rounded);
}

Pnk__Numbers *finish_numbers(NumberPacker *packer, Arena *arena) {
  Pnk__Numbers *message = new_message(arena, &pnk__numbers__descriptor);
  KEEP(*message, sizes, packer->sizes, arena);
  KEEP(*message, limbs, packer->limbs, arena);
  return message;
}

static int64_t next_size(NumberUnpacker *unpacker) {
  unpacker->is_flawed = !has_more_numbers(unpacker);
  return unpacker->is_flawed ? 0 : unpacker->message->sizes[unpacker->sizes_used++];
}

static mpz_srcptr view_integer(NumberUnpacker *unpacker, int64_t size, mpz_ptr view) {
  static const Limb zero = 0, one = 1;
  size_t start = unpacker->limbs_used;
  unpacker->is_flawed |= size < 0 || !claim(&unpacker->limbs_used, (size_t)size, unpacker->message->n_limbs);
  if (unpacker->is_flawed || !size)
    return limbs_as_integer(view, unpacker->is_flawed ? &one : &zero, 1);
  return limbs_as_integer(view, unpacker->message->limbs + start, (size_t)size);
}

mpz_srcptr unpack_integer(NumberUnpacker *unpacker) {
  return view_integer(unpacker, next_size(unpacker), mpq_numref(unpacker->view));
}

mpq_srcptr unpack_fraction(NumberUnpacker *unpacker) {
  int64_t size = next_size(unpacker);
  if (size == ABSENT)
    return NULL;
  view_integer(unpacker, size, mpq_numref(unpacker->view));
  mpz_srcptr denominator = view_integer(unpacker, next_size(unpacker), mpq_denref(unpacker->view));
  unpacker->is_flawed |= !mpz_sgn(denominator);
  return unpacker->is_flawed ? NULL : unpacker->view;
}

Rational unpack_rational(NumberUnpacker *unpacker, Rationals *table) {
  mpq_srcptr value = unpack_fraction(unpacker);
  if (!value)
    return NO_RATIONAL;
  // 0 and 1 are recognised by their handles, so they must have no second spelling.
  if (!mpq_sgn(value) || mpz_cmp(mpq_numref(value), mpq_denref(value)) == 0)
    return mpq_sgn(value) ? RATIONAL_ONE : RATIONAL_ZERO;
  return rational_intern(table, value);
}

long double unpack_float(NumberUnpacker *unpacker) {
  int64_t parts = next_size(unpacker), steps = next_size(unpacker);
  size_t next = unpacker->limbs_used;
  unpacker->is_flawed |= parts < 0 || steps != (int8_t)steps ||
                         !claim(&unpacker->limbs_used, (size_t)parts, unpacker->message->n_limbs);
  if (unpacker->is_flawed)
    return 0;
  long double value = 0;
  while (next < unpacker->limbs_used)
    value += (DoubleBits){.bits = unpacker->message->limbs[next++]}.value;
  if (steps)
    value = scalblnl(value, steps * FLOAT_STEP_BITS);
  unpacker->is_flawed = !isfinite(value) || value < 0;
  return unpacker->is_flawed ? 0 : value;
}

Amount unpack_amount(NumberUnpacker *unpacker, const Arithmetic *arithmetic) {
  if (!arithmetic->is_exact)
    return (Amount){.rounded = unpack_float(unpacker)};
  Rational number = unpack_rational(unpacker, arithmetic->rationals);
  unpacker->is_flawed |= number == NO_RATIONAL;
  return unpacker->is_flawed ? (Amount){0} : (Amount){.exact = number};
}

Pnk__Numbers *pack_table(const Rationals *table, Rational first, Arena *arena) {
  NumberPacker packer = {0};
  for (Rational number = first; number < rationals_count(table); number++)
    pack_rational(&packer, table, number);
  return finish_numbers(&packer, arena);
}

bool unpack_table(const Pnk__Numbers *message, Rationals *table, Rational first) {
  NumberUnpacker unpacker = {.message = message};
  for (Rational number = first; has_more_numbers(&unpacker); number++)
    if (unpack_rational(&unpacker, table) != number)
      return false;
  return has_unpacked_all(&unpacker);
}
