// Absorption probabilities. In an exact solution, one entry of each row is 1 minus the others, which spares a
// right-hand side.
#include "common/markov/solver.h"

static int compare_exits(const void *a, const void *b) {
  return ORDER(((const Transition *)a)->target, ((const Transition *)b)->target);
}

static void end_sorted_row(Rows *rows) {
  size_t first = row_start(rows, rows->ends.count);
  Transition *row = rows->transitions.items + first;
  size_t count = rows->transitions.count - first;
  // Most rows are loss and delivery, for which a call of qsort() would cost more than solving them did.
  if (count == 2 && row[0].target > row[1].target) {
    Transition lower = row[1];
    row[1] = row[0];
    row[0] = lower;
  } else if (count > 2) {
    qsort(row, count, sizeof *row, compare_exits);
  }
  end_row(rows);
}

static void append_rounded(Row row, Rows *absorbed) {
  for (size_t i = 0; i < row.count; i++)
    add_transition(absorbed, row.items[i].target, row.count == 1 ? RATIONAL_ONE : row.items[i].weight);
  end_sorted_row(absorbed);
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
  end_sorted_row(absorbed);
}

static Attempt absorb(const Chain *chain, Precision precision, const CircuitWeights *circuits, States wanted,
                      Rows *absorbed, Error *error) {
  if (!check_state_count(&chain->rows, error))
    return ATTEMPT_FAILED;
  System system = {
      .weights = chain->weights, .rows = &chain->rows, .runner = chain->runner, .factors = chain->factors};
  Components components = components_find_uncertain(&chain->rows, wanted);
  uint32_t lowest_exit = EXIT + components.lowest_exit;
  Rows solution = {0};
  Attempt attempt = ATTEMPT_SOLVED;
  if (circuits)
    attempt =
        find_fractions_of_circuits(&system, circuits, &components, wanted, lowest_exit, &solution, error);
  else if (precision == EXACT ? !find_fractions(&system, &components, wanted, lowest_exit, &solution, error)
                              : !find_estimates(&system, &components, wanted, &solution, error))
    attempt = ATTEMPT_FAILED;
  components_release(&components);
  for (size_t i = 0; attempt == ATTEMPT_SOLVED && i < wanted.count; i++)
    if (precision == EXACT)
      append_completed(chain->weights->rationals, row_at(&solution, i), lowest_exit, &chain->weights->sum,
                       absorbed);
    else
      append_rounded(row_at(&solution, i), absorbed);
  rows_release(&solution);
  return attempt;
}

bool chain_absorb(const Chain *chain, Precision precision, const uint32_t *wanted, size_t count,
                  Rows *absorbed, Error *error) {
  return absorb(chain, precision, NULL, (States){wanted, count}, absorbed, error) == ATTEMPT_SOLVED;
}

Attempt chain_absorb_circuits(const Chain *chain, const CircuitWeights *circuits, const uint32_t *wanted,
                              size_t count, Rows *absorbed, Error *error) {
  return absorb(chain, EXACT, circuits, (States){wanted, count}, absorbed, error);
}
