// Integers, fractions and floats as the message pnk.Numbers. None is negative, and each keeps all of its
// bits.
#pragma once

#include "common/base/amount.h"
#include "common/base/arena.h"
#include "proto/numbers.pb-c.h"

// Zeroed, it is empty.
typedef struct {
  VECTOR(int64_t) sizes;
  VECTOR(uint64_t) limbs;
} NumberPacker;

void pack_integer(NumberPacker *packer, mpz_srcptr integer);
void pack_fraction(NumberPacker *packer, mpq_srcptr fraction);                     // may be NULL
void pack_rational(NumberPacker *packer, const Rationals *table, Rational number); // may be NO_RATIONAL
void pack_float(NumberPacker *packer, long double value);
void pack_amount(NumberPacker *packer, const Arithmetic *arithmetic, Amount amount);

// Moves what has been packed into the arena.
Pnk__Numbers *finish_numbers(NumberPacker *packer, Arena *arena);

// Set `message`, and zero the rest. After a flaw, it gives numbers that are safe to compute with and mean
// nothing.
typedef struct {
  const Pnk__Numbers *message;
  size_t sizes_used, limbs_used;
  bool is_flawed;
  mpq_t view;
} NumberUnpacker;

// These two give views, which hold until the next call. Nothing checks that a fraction is in lowest terms.
mpz_srcptr unpack_integer(NumberUnpacker *unpacker);
mpq_srcptr unpack_fraction(NumberUnpacker *unpacker);
Rational unpack_rational(NumberUnpacker *unpacker, Rationals *table);
long double unpack_float(NumberUnpacker *unpacker);
Amount unpack_amount(NumberUnpacker *unpacker, const Arithmetic *arithmetic);

static inline bool has_more_numbers(const NumberUnpacker *unpacker) {
  return !unpacker->is_flawed && unpacker->sizes_used < unpacker->message->n_sizes;
}

// Whether all numbers have been unpacked, and none was flawed.
static inline bool has_unpacked_all(const NumberUnpacker *unpacker) {
  return !unpacker->is_flawed && !has_more_numbers(unpacker) &&
         unpacker->limbs_used == unpacker->message->n_limbs;
}

// A table from this handle on, so that its numbers keep their handles on another rank.
Pnk__Numbers *pack_table(const Rationals *table, Rational first, Arena *arena);
bool unpack_table(const Pnk__Numbers *message, Rationals *table, Rational first);
