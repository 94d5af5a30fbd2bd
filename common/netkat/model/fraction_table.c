#include "common/netkat/model/fraction_table.h"

#include "common/markov/integers.h"

#include <string.h>

// `denominator` is where that starts, or for a denominator itself, the end of the limbs.
static void write_integer(Limbs *limbs, mpz_srcptr integer, size_t denominator) {
  size_t length = mpz_size(integer);
  PackedInteger header = {(uint32_t)length, (uint32_t)(limbs->count - denominator)};
  mp_limb_t *room = RESERVE(*limbs, limbs->count + 1 + length) + limbs->count;
  memcpy(room, &header, sizeof header);
  memcpy(room + 1, mpz_limbs_read(integer), length * sizeof *room);
  limbs->count += 1 + length;
}

// As a whole number.
static Rational common_denominator(Rationals *rationals, const Rational *weights, size_t count) {
  mpq_t multiple;
  mpq_init(multiple);
  mpq_set_ui(multiple, 1, 1);
  for (size_t i = 0; i < count; i++)
    raise_to_multiple(mpq_numref(multiple), mpq_denref(rational_value(rationals, weights[i])));
  Rational number = rational_intern(rationals, multiple);
  mpq_clear(multiple);
  return number;
}

void fraction_table_add_leaf(FractionTable *table, Rationals *rationals, const Rational *weights,
                             size_t count) {
  Rational common = common_denominator(rationals, weights, count);
  mpz_srcptr denominator = mpq_numref(rational_value(rationals, common));
  size_t start = table->limbs.count;
  mpz_t numerator;
  mpz_init(numerator);
  for (size_t i = 0; i < count; i++) {
    MemoKey key = {weights[i], common, 0};
    uint32_t position = memo_find(&table->known, key);
    if (position == NO_HANDLE) {
      if (table->limbs.count == start)
        write_integer(&table->limbs, denominator, start);
      scale_to_integer(numerator, rational_value(rationals, weights[i]), denominator);
      write_integer(&table->limbs, numerator, start);
      position = memo_store(&table->known, key, table->numerator_count++);
    }
    PUSH(table->positions, position);
  }
  mpz_clear(numerator);
}

void fraction_table_release(FractionTable *table) {
  RELEASE(table->limbs);
  RELEASE(table->positions);
  memo_release(&table->known);
}

static const PackedInteger *integer_at(const mp_limb_t *limbs, size_t at) {
  return (const PackedInteger *)(limbs + at);
}

static bool is_at_most_one(const PackedInteger *numerator) {
  FractionView fraction = view_fraction(numerator);
  return mpz_cmp(mpq_numref(&fraction), mpq_denref(&fraction)) <= 0;
}

size_t count_fractions(const mp_limb_t *limbs, size_t size) {
  size_t count = 0;
  size_t denominator = 0;
  for (size_t at = 0; at < size; at += 1 + integer_at(limbs, at)->length) {
    const PackedInteger *integer = integer_at(limbs, at);
    if (!integer->length || integer->length >= size - at || !limbs[at + integer->length])
      return 0;
    if (!integer->back)
      denominator = at;
    else if (integer->back == at - denominator && is_at_most_one(integer))
      count++;
    else
      return 0;
  }
  return count;
}

Weight lend_fractions(const mp_limb_t *limbs, size_t size, Weights *weights) {
  Weight first = FIRST_APPENDED_WEIGHT + (Weight)weights->fractions.count;
  for (size_t at = 0; at < size; at += 1 + integer_at(limbs, at)->length)
    if (integer_at(limbs, at)->back)
      weights_append_fraction(weights, integer_at(limbs, at));
  return first;
}
