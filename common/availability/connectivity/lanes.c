#include "common/availability/connectivity/lanes.h"

#include "common/base/tuning.h"

LaneArray lanes_new(bool is_exact, size_t count, size_t lanes) {
  LaneArray numbers = {.count = count, .lanes = lanes};
  if (!is_exact) {
    numbers.reals = allocate_zeroed(count * lanes + 1, sizeof(double));
    return numbers;
  }
  numbers.integers = allocate(count * lanes + 1, sizeof(mpz_t));
  for (size_t i = 0; i < count * lanes; i++)
    mpz_init(numbers.integers[i]);
  return numbers;
}

void lanes_release(LaneArray *numbers) {
  for (size_t i = 0; numbers->integers && i < numbers->count * numbers->lanes; i++)
    mpz_clear(numbers->integers[i]);
  free(numbers->integers);
  free(numbers->reals);
  *numbers = (LaneArray){0};
}

void lanes_set(LaneArray numbers, size_t index, mpq_srcptr value, mpz_srcptr scale) {
  if (numbers.reals)
    numbers.reals[index] = (double)fraction_to_float(value);
  else
    scale_to_integer(numbers.integers[index], value, scale);
}

void lanes_set_one(LaneArray numbers, size_t index) {
  if (numbers.reals)
    numbers.reals[index] = 1;
  else
    mpz_set_ui(numbers.integers[index], 1);
}

LaneArray lanes_row(LaneArray numbers, size_t row) {
  size_t first = row * numbers.lanes;
  return numbers.reals ? (LaneArray){numbers.reals + first, NULL, 1, numbers.lanes}
                       : (LaneArray){NULL, numbers.integers + first, 1, numbers.lanes};
}

typedef struct {
  size_t from, to, lane;
} Strides;

static Strides strides_of(Operand operand) {
  size_t lanes = operand.numbers.lanes;
  return (Strides){operand.by_from * lanes, operand.by_to * lanes, lanes > 1};
}

static inline size_t offset(Strides strides, RowMove move, size_t lane) {
  return move.from * strides.from + move.to * strides.to + lane * strides.lane;
}

ALWAYS_INLINE void add_multiples(Operand sum, Operand a, Operand b, const RowMoves *moves, size_t lanes) {
  Strides to_sum = strides_of(sum), to_a = strides_of(a), to_b = strides_of(b);
  FOR_EACH (move, *moves) {
    double *restrict sums = sum.numbers.reals + offset(to_sum, *move, 0);
    const double *restrict terms = a.numbers.reals + offset(to_a, *move, 0);
    double factor = b.numbers.reals[offset(to_b, *move, 0)];
    for (size_t lane = 0; lane < lanes; lane++)
      sums[lane] += terms[lane] * factor;
  }
}

void add_products(Operand sum, Operand a, Operand b, const RowMoves *moves) {
  if (sum.numbers.reals && sum.numbers.lanes == a.numbers.lanes && b.numbers.lanes == 1) {
    // The passes spend their time here, and a constant lets the compiler unroll the lanes into vectors.
    if (sum.numbers.lanes == MOST_LANES)
      add_multiples(sum, a, b, moves, MOST_LANES);
    else if (sum.numbers.lanes == 1)
      add_multiples(sum, a, b, moves, 1);
    else
      add_multiples(sum, a, b, moves, sum.numbers.lanes);
    return;
  }
  Strides to_sum = strides_of(sum), to_a = strides_of(a), to_b = strides_of(b);
  size_t lanes = a.numbers.lanes > b.numbers.lanes ? a.numbers.lanes : b.numbers.lanes;
  FOR_EACH (move, *moves)
    for (size_t lane = 0; lane < lanes; lane++) {
      size_t i = offset(to_sum, *move, lane), j = offset(to_a, *move, lane), k = offset(to_b, *move, lane);
      if (sum.numbers.reals)
        sum.numbers.reals[i] += a.numbers.reals[j] * b.numbers.reals[k];
      else
        mpz_addmul(sum.numbers.integers[i], a.numbers.integers[j], b.numbers.integers[k]);
    }
}
