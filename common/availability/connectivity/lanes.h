// Arrays of doubles or of exact integers, and the one operation that a sweep's passes need of them. The
// passes are written once, over these.
#pragma once

#include "common/base/rational.h"

#include <stdbool.h>

// `count` rows of `lanes` numbers. Zeroed, it is empty.
typedef struct {
  double *reals;
  mpz_t *integers; // in place of `reals`
  size_t count, lanes;
} LaneArray;

// All 0.
LaneArray lanes_new(bool is_exact, size_t count, size_t lanes);
void lanes_release(LaneArray *numbers);

// Sets the number at row * lanes + lane. Only integers are scaled, and `value` times `scale` must be whole.
void lanes_set(LaneArray numbers, size_t index, mpq_srcptr value, mpz_srcptr scale);
void lanes_set_one(LaneArray numbers, size_t index);

// A view of one row.
LaneArray lanes_row(LaneArray numbers, size_t row);

// An entry of a sparse matrix.
typedef struct {
  uint32_t from, to;
} RowMove;

typedef VECTOR(RowMove) RowMoves;

// Says which row a move picks.
typedef struct {
  LaneArray numbers;
  bool by_from, by_to; // with neither, the first
} Operand;

static inline Operand at_from(LaneArray numbers) { return (Operand){numbers, true, false}; }
static inline Operand at_to(LaneArray numbers) { return (Operand){numbers, false, true}; }
static inline Operand at_first(LaneArray numbers) { return (Operand){numbers, false, false}; }

// For each move and each lane, sum += a * b. An operand with one lane gives it to all lanes.
void add_products(Operand sum, Operand a, Operand b, const RowMoves *moves);
