// The dense solver shares no code with the solver under test.
#include "tests/common/markov/chains.h"

Chain chain_new(void) { return (Chain){.weights = weights_new(rationals_new(), ROUNDED_WEIGHTS)}; }

void chain_free(Chain *chain) {
  rationals_free(chain->weights->rationals);
  weights_free(chain->weights);
  rows_release(&chain->rows);
}

Rational number(const Chain *chain, const char *text) {
  mpq_t value;
  mpq_init(value);
  mpq_set_str(value, text, 10);
  mpq_canonicalize(value);
  Rational result = rational_intern(chain->weights->rationals, value);
  mpq_clear(value);
  return result;
}

Rational inverse_power(const Chain *chain, unsigned base, unsigned exponent) {
  mpq_t value;
  mpq_init(value);
  mpz_set_ui(mpq_numref(value), 1);
  mpz_ui_pow_ui(mpq_denref(value), base, exponent);
  Rational result = rational_intern(chain->weights->rationals, value);
  mpq_clear(value);
  return result;
}

void add_fork(Chain *chain, uint32_t first, Rational chance, uint32_t second) {
  add_transition(&chain->rows, first, chance);
  add_transition(&chain->rows, second, rational_complement(chain->weights->rationals, chance));
  end_row(&chain->rows);
}

void add_move(Chain *chain, uint32_t target) {
  add_transition(&chain->rows, target, RATIONAL_ONE);
  end_row(&chain->rows);
}

void add_random_rows(Chain *chain, Random *random, ChainShape shape) {
  Rationals *rationals = chain->weights->rationals;
  Transitions *transitions = &chain->rows.transitions;
  for (uint32_t state = 0; state < shape.states; state++) {
    size_t first = transitions->count;
    Rational total = RATIONAL_ZERO;
    for (uint32_t left = one_in(random, 30) ? 0 : 1 + random_below(random, shape.most_transitions); left;
         left--) {
      Rational weight = rational_fraction(rationals, 1 + random_below(random, 5), 1);
      if (shape.rarest_exponent && one_in(random, 4))
        weight = inverse_power(chain, 10, random_below(random, shape.rarest_exponent));
      bool leaves = one_in(random, shape.exit_odds);
      add_transition(&chain->rows,
                     (leaves ? EXIT : 0) + random_below(random, leaves ? shape.exits : shape.states), weight);
      total = rational_add(rationals, total, weight);
    }
    for (size_t i = first; i < transitions->count; i++)
      transitions->items[i].weight = rational_divide(rationals, transitions->items[i].weight, total);
    end_row(&chain->rows);
  }
}

// Row i reads: x_i = the sum of its entries times the unknowns, plus the rest of its entries.
typedef struct {
  Rationals *rationals;
  size_t size, width;
  Rational *entries;
} Matrix;

static Rational *entry(const Matrix *matrix, size_t row, size_t column) {
  return &matrix->entries[row * matrix->width + column];
}

static void add_product(const Matrix *matrix, Rational *sum, Rational a, Rational b) {
  *sum = rational_add(matrix->rationals, *sum, rational_multiply(matrix->rationals, a, b));
}

// The column after the states' is left empty, and the exits other than loss follow, or share one.
static Matrix matrix_of(const Chain *chain, uint32_t exits) {
  size_t size = chain->rows.ends.count;
  Matrix matrix = {chain->weights->rationals, size, size + exits,
                   allocate_zeroed(size * (size + exits), sizeof(Rational))};
  for (size_t state = 0; state < size; state++) {
    for (size_t i = row_start(&chain->rows, state); i < chain->rows.ends.items[state]; i++) {
      Transition transition = chain->rows.transitions.items[i];
      size_t column = transition.target < EXIT ? transition.target : size + transition.target - EXIT;
      if (transition.target != LOSS_EXIT)
        add_product(&matrix, entry(&matrix, state, column < matrix.width ? column : matrix.width - 1),
                    transition.weight, RATIONAL_ONE);
    }
  }
  return matrix;
}

// Finds the least solution: a state that returns to itself for certain is worth nothing.
static void eliminate(const Matrix *matrix) {
  for (size_t pivot = 0; pivot < matrix->size; pivot++) {
    Rational leaving = rational_complement(matrix->rationals, *entry(matrix, pivot, pivot));
    *entry(matrix, pivot, pivot) = RATIONAL_ZERO;
    for (size_t column = 0; column < matrix->width && leaving != RATIONAL_ZERO; column++)
      *entry(matrix, pivot, column) =
          rational_divide(matrix->rationals, *entry(matrix, pivot, column), leaving);
    for (size_t row = 0; row < matrix->size; row++) {
      Rational factor = *entry(matrix, row, pivot);
      *entry(matrix, row, pivot) = RATIONAL_ZERO;
      for (size_t column = 0; column < matrix->width && factor != RATIONAL_ZERO; column++)
        add_product(matrix, entry(matrix, row, column), factor, *entry(matrix, pivot, column));
    }
  }
}

Rational *absorb_densely(const Chain *chain, uint32_t exits) {
  Matrix matrix = matrix_of(chain, exits);
  eliminate(&matrix);
  Rational *chances = allocate(matrix.size * exits, sizeof *chances);
  for (size_t state = 0; state < matrix.size; state++) {
    Rational total = RATIONAL_ZERO;
    for (size_t exit = 1; exit < exits; exit++) {
      chances[state * exits + exit] = *entry(&matrix, state, matrix.size + exit);
      total = rational_add(chain->weights->rationals, total, chances[state * exits + exit]);
    }
    chances[state * exits] = rational_complement(chain->weights->rationals, total);
  }
  free(matrix.entries);
  return chances;
}

static Rational average(const Matrix *matrix, const Transitions *start, size_t column) {
  Rational sum = RATIONAL_ZERO;
  FOR_EACH (transition, *start)
    add_product(matrix, &sum, transition->weight, *entry(matrix, transition->target, column));
  return sum;
}

// Sets the spare column of `matrix` to its weights times that column of `source`, plus `share` of success.
static void step_back(const Matrix *matrix, const Matrix *source, size_t column, Rational share) {
  Rational *next = allocate_zeroed(matrix->size, sizeof *next);
  for (size_t row = 0; row < matrix->size; row++) {
    add_product(matrix, &next[row], share, *entry(matrix, row, matrix->size + 1));
    for (size_t state = 0; state < matrix->size; state++)
      add_product(matrix, &next[row], *entry(matrix, row, state), *entry(source, state, column));
  }
  for (size_t row = 0; row < matrix->size; row++)
    *entry(matrix, row, matrix->size) = next[row];
  free(next);
}

StepCounts count_steps_densely(const Chain *chain, const Transitions *start, size_t horizon) {
  Matrix matrix = matrix_of(chain, 2);
  Matrix solved = matrix_of(chain, 2);
  size_t spare = matrix.size;
  StepCounts counts = {0};
  for (size_t steps = 0; steps <= horizon; steps++) {
    step_back(&matrix, &matrix, spare, RATIONAL_ONE);
    if (steps)
      PUSH(counts.within, average(&matrix, start, spare));
  }
  eliminate(&solved);
  step_back(&matrix, &solved, spare + 1, RATIONAL_ZERO);
  eliminate(&matrix);
  Rational success = average(&solved, start, spare + 1);
  counts.mean = success == RATIONAL_ZERO
                    ? NO_RATIONAL
                    : rational_divide(chain->weights->rationals, average(&matrix, start, spare), success);
  free(matrix.entries);
  free(solved.entries);
  return counts;
}

bool agrees(const Chain *chain, Precision precision, Rational actual, Rational expected) {
  if (precision == EXACT || actual <= RATIONAL_ONE || expected <= RATIONAL_ONE)
    return actual == expected;
  mpq_t ratio;
  mpq_init(ratio);
  mpq_div(ratio, rational_value(chain->weights->rationals, actual),
          rational_value(chain->weights->rationals, expected));
  double excess = mpq_get_d(ratio) - 1;
  mpq_clear(ratio);
  return -1e-12 < excess && excess < 1e-12;
}

Rational chance_of(const Rows *absorbed, size_t row, uint32_t exit) {
  for (size_t i = row_start(absorbed, row); i < absorbed->ends.items[row]; i++)
    if (absorbed->transitions.items[i].target == exit)
      return absorbed->transitions.items[i].weight;
  return RATIONAL_ZERO;
}

bool absorb_as_fractions(const Chain *chain, Precision precision, const uint32_t *wanted, size_t count,
                         Rows *absorbed, Error *error) {
  if (!chain_absorb(chain, precision, wanted, count, absorbed, error))
    return false;
  for (size_t row = 0; precision == APPROXIMATE && row < count; row++)
    weights_to_fractions(chain->weights, &absorbed->transitions.items[row_start(absorbed, row)].weight,
                         row_at(absorbed, row).count, sizeof(Transition));
  return true;
}
