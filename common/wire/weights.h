// Exact weights as raw limbs.
#pragma once

#include "common/base/rational.h"
#include "common/wire/numbering.h"
#include "common/wire/packing.h"
#include "proto/pnk.pb-c.h"

typedef VECTOR(uint64_t) Words;

typedef struct {
  Numbering numbering;
  Handles lengths;
  Words limbs;
  Pnk__Weights message;
} WeightWriter;

// The weight's position in the message.
static inline uint32_t write_weight(WeightWriter *writer, Rational weight) {
  uint32_t number = number_of(&writer->numbering, weight);
  return number != NO_HANDLE ? number : numbering_add(&writer->numbering, weight);
}

// The message of all weights since the last call, which is valid until the next.
Pnk__Weights *finish_weights(WeightWriter *writer, const Rationals *rationals);
void weight_writer_release(WeightWriter *writer);

// Everything that memory safety rests on is always checked. A fraction that is not in lowest terms
// still computes correctly, but is unequal to its reduced twin and so could spoil a verdict. Finding
// one takes a gcd, which costs far more than the rest of decoding, so pnk's own output is trusted.
typedef enum { TRUST_ARITHMETIC, CHECK_ARITHMETIC } Scrutiny;

// The weights by position, in the arena. NULL on error.
Rational *read_weights(const Pnk__Weights *message, Rationals *rationals, Scrutiny scrutiny, Arena *arena,
                       Error *error);
