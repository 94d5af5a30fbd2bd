// Guards and probabilities in PRISM's notation.
#pragma once

#include "master/prism/ranges.h"

// Beyond this, PRISM's doubles overflow.
enum { MOST_DENOMINATOR_DIGITS = 300 };

typedef struct {
  const Programs *programs;
  const Range *ranges; // by variable
  FILE *out;
} Notation;

// The result can be an operand of `&`, `|` and `?`.
void write_guard(const Notation *notation, Program guard);

// 1 if the guard holds, else 0.
void write_indicator(const Notation *notation, Program guard);

// How many operands of the `or` hold.
void write_count_of_true(const Notation *notation, Program alternatives);

bool is_writable_probability(mpq_srcptr probability);
void write_probability(FILE *out, mpq_srcptr probability);
