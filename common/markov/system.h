// Linear systems x = Wx + b with non-negative weights, written as the rows of a chain: each exit is a
// right-hand side. Absorption, mean steps and their transposes all take this form.
#pragma once

#include "common/markov/chain.h"

typedef struct {
  Weights *weights;
  const Rows *rows;
  // The last `rewarded` rows begin with a reward: a term that is no part of the state's distribution.
  size_t rewarded;
  // Set in a transposed system: the rows that it came from, which alone are distributions.
  const Rows *original;
  const Runner *runner; // as a Chain has it
  KeptFactors *factors; // likewise
} System;

typedef struct {
  const uint32_t *items;
  size_t count;
} States;

typedef struct {
  const Transition *items;
  size_t count;
} Row;

static inline Row row_at(const Rows *rows, size_t row) {
  size_t start = row_start(rows, row);
  size_t count = rows->ends.items[row] - start;
  return (Row){start ? rows->transitions.items + start : rows->transitions.items, count};
}

// The rows of a large chain are visited out of order, and each would begin with a wait for memory.
ALWAYS_INLINE void prefetch_row(const Rows *rows, size_t row) {
  Row ahead = row_at(rows, row);
  prefetch_bytes(ahead.items, ahead.count * sizeof(Transition));
}

static inline void add_transition(Rows *rows, uint32_t target, Weight weight) {
  PUSH(rows->transitions, (Transition){target, weight});
}

static inline void end_row(Rows *rows) { PUSH(rows->ends, rows->transitions.count); }

static inline bool is_exit(uint32_t target) { return target >= EXIT; }
