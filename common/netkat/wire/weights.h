// Weights as bytes: fractions as raw limbs, and rounded weights as digits and an exponent.
#pragma once

#include "common/base/weight.h"
#include "common/netkat/wire/numbering.h"
#include "common/wire/packing.h"
#include "proto/pnk.pb-c.h"

typedef VECTOR(uint64_t) Words;

typedef struct {
  Numbering numbering; // of handles, with the bit INEXACT_WEIGHT rotated to the bottom
  bool has_rounded;
  VECTOR(int32_t) exponents;
  Handles lengths;
  Words limbs;
  Pnk__Weights message;
} WeightWriter;

// The weight's position in the message.
static inline uint32_t write_weight(WeightWriter *writer, Weight weight) {
  uint32_t key = weight << 1 | weight >> 31;
  uint32_t number = number_of(&writer->numbering, key);
  writer->has_rounded |= key & 1;
  return number != NO_HANDLE ? number : numbering_add(&writer->numbering, key);
}

// The message of all weights since the last call, which is valid until the next.
Pnk__Weights *finish_weights(WeightWriter *writer, const Rationals *rationals);
// The same, where some may be rounded.
Pnk__Weights *finish_any_weights(WeightWriter *writer, Weights *weights);
void weight_writer_release(WeightWriter *writer);

// Everything that memory safety rests on is always checked. A fraction that is not in lowest terms
// still computes correctly, but is unequal to its reduced twin and so could spoil a verdict. Finding
// one takes a gcd, which costs far more than the rest of decoding, so pnk's own output is trusted.
typedef enum { TRUST_ARITHMETIC, CHECK_ARITHMETIC } Scrutiny;

// The weights by position, in the arena. NULL on error.
Rational *read_weights(const Pnk__Weights *message, Rationals *rationals, Scrutiny scrutiny, Arena *arena,
                       Error *error);

// The same for probabilities, which may be rounded if the table's are.
Weight *read_any_weights(const Pnk__Weights *message, Weights *weights, Scrutiny scrutiny, Arena *arena,
                         Error *error);

static inline size_t weight_count(const Pnk__Weights *message) {
  return message->n_lengths / 2 + message->n_digits;
}
