// Guards and probabilities in PRISM's notation.
#pragma once

#include "master/output/prism/ranges.h"

// Beyond this, PRISM's doubles overflow.
enum { MOST_DIGITS = 300 };

typedef struct {
  const Programs *programs;
  const Range *ranges; // by variable
  FILE *out;
} Notation;

// The result can be an operand of `&`, `|` and `?`.
void write_guard(const Notation *notation, Program guard);

// Of a pick: an arm's weight if its guard holds, else 0; and the sum of those.
void write_weight_of_arm(const Notation *notation, const ControlEdge *arm);
void write_total_weight(const Notation *notation, const ControlEdge *arms, size_t count);

bool is_writable_fraction(mpq_srcptr number);
void write_fraction(FILE *out, mpq_srcptr number);
