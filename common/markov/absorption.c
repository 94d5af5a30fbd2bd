// Absorption probabilities. One entry of each row is 1 minus the others: an exact solution is thus spared
// a right-hand side, and an approximate one, where it is the largest entry, is still a distribution.
#include "common/markov/solver.h"

static int compare_exits(const void *a, const void *b) {
  return ORDER(((const Transition *)a)->target, ((const Transition *)b)->target);
}

static uint32_t likeliest_exit(const Rationals *rationals, Row row) {
  uint32_t exit = LOSS_EXIT;
  long double largest = 0;
  for (size_t i = 0; i < row.count; i++) {
    long double value = fraction_to_float(rational_value(rationals, row.items[i].weight));
    if (value > largest)
      largest = value, exit = row.items[i].target;
  }
  return exit;
}

static void append_completed(Rationals *rationals, Row row, uint32_t implied, RationalSum *sum,
                             Rows *absorbed) {
  Transitions *transitions = &absorbed->transitions;
  size_t first = transitions->count;
  for (size_t i = 0; i < row.count; i++)
    if (row.items[i].target != implied)
      PUSH(*transitions, row.items[i]);
  Rational others = transitions->count > first ? LAST(*transitions).weight : RATIONAL_ZERO;
  if (transitions->count > first + 1) {
    for (size_t i = first; i < transitions->count; i++)
      sum_add(sum, rational_value(rationals, transitions->items[i].weight));
    others = sum_finish(sum, rationals);
  }
  if (others != RATIONAL_ONE)
    add_transition(absorbed, implied, rational_complement(rationals, others));
  qsort(transitions->items + first, transitions->count - first, sizeof(Transition), compare_exits);
  end_row(absorbed);
}

bool chain_absorb(const Chain *chain, Precision precision, const uint32_t *wanted, size_t count,
                  Rows *absorbed, Error *error) {
  if (!check_state_count(&chain->rows, error))
    return false;
  States states = {wanted, count};
  System system = {.rationals = chain->rationals, .rows = &chain->rows};
  Components components = components_find_uncertain(&chain->rows, states);
  uint32_t lowest_exit = EXIT + components.lowest_exit;
  Rows solution = {0};
  bool is_solved = true;
  if (precision == EXACT)
    find_fractions(&system, &components, states, lowest_exit, &solution);
  else
    is_solved = find_estimates(&system, &components, states, &solution, error);
  components_release(&components);
  RationalSum sum;
  sum_init(&sum);
  for (size_t i = 0; is_solved && i < count; i++) {
    Row row = row_at(&solution, i);
    uint32_t implied = precision == EXACT ? lowest_exit : likeliest_exit(chain->rationals, row);
    append_completed(chain->rationals, row, implied, &sum, absorbed);
  }
  sum_release(&sum);
  rows_release(&solution);
  return is_solved;
}
