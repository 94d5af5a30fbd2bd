// Each round eliminates states of which no two are adjacent. A path thus halves in every round, and its
// weights are multiplied as a balanced tree: few operations, and few gcds, are on long numbers.
#include "common/markov/contraction.h"

#include "common/base/tuning.h"

// Each product here costs two gcds. That pays along a path, and not for a wide row.
enum { MOST_ROUNDS = 64, MOST_NEW_TRANSITIONS = 2 };

typedef enum { FREE, KEPT, CHOSEN } Role;

typedef struct {
  Weights *weights;
  Rows rows, next;
  size_t state_count;
  Handles remaining; // the state of each row
  uint32_t *row_of, *predecessor_counts;
  uint8_t *roles;
  size_t *slots; // by state, then by exit: where the row under way has it, if it does
} Contraction;

static Row state_row(const Contraction *contraction, uint32_t state) {
  return row_at(&contraction->rows, contraction->row_of[state]);
}

static void add_term(Contraction *contraction, uint32_t target, Weight weight) {
  Weights *weights = contraction->weights;
  Rows *next = &contraction->next;
  size_t *slot = &contraction->slots[is_exit(target) ? contraction->state_count + (target - EXIT) : target];
  if (*slot >= row_start(next, next->ends.count) && *slot < next->transitions.count &&
      next->transitions.items[*slot].target == target) {
    Weight *sum = &next->transitions.items[*slot].weight;
    *sum = rational_add(weights->rationals, weight_to_rational(weights, *sum),
                        weight_to_rational(weights, weight));
  } else {
    *slot = next->transitions.count;
    add_transition(next, target, weight);
  }
}

static void add_terms_through(Contraction *contraction, uint32_t state, Weight weight) {
  Weights *weights = contraction->weights;
  Rationals *rationals = weights->rationals;
  Row row = state_row(contraction, state);
  Rational staying = RATIONAL_ZERO;
  for (size_t i = 0; i < row.count; i++)
    if (row.items[i].target == state)
      staying = rational_add(rationals, staying, weight_to_rational(weights, row.items[i].weight));
  Rational visits = rational_divide(rationals, weight_to_rational(weights, weight),
                                    rational_complement(rationals, staying));
  for (size_t i = 0; i < row.count; i++)
    if (row.items[i].target != state)
      add_term(contraction, row.items[i].target,
               rational_multiply(rationals, visits, weight_to_rational(weights, row.items[i].weight)));
}

static void count_predecessors(Contraction *contraction) {
  FOR_EACH (state, contraction->remaining)
    contraction->predecessor_counts[*state] = 0;
  FOR_EACH (transition, contraction->rows.transitions)
    if (!is_exit(transition->target))
      contraction->predecessor_counts[transition->target]++;
}

static bool can_choose(const Contraction *contraction, uint32_t state) {
  Row row = state_row(contraction, state);
  size_t entering = contraction->predecessor_counts[state];
  if (contraction->roles[state] != FREE || row.count > WIDEST_CONTRACTED_ROW ||
      entering * row.count > entering + row.count + MOST_NEW_TRANSITIONS)
    return false;
  for (size_t i = 0; i < row.count; i++)
    if (!is_exit(row.items[i].target) && contraction->roles[row.items[i].target] == CHOSEN)
      return false;
  return true;
}

static bool choose_states(Contraction *contraction, States wanted) {
  count_predecessors(contraction);
  FOR_EACH (state, contraction->remaining)
    contraction->roles[*state] = FREE;
  for (size_t i = 0; i < wanted.count; i++)
    contraction->roles[wanted.items[i]] = KEPT;
  bool has_chosen = false;
  FOR_EACH (state, contraction->remaining) {
    if (!can_choose(contraction, *state))
      continue;
    Row row = state_row(contraction, *state);
    for (size_t i = 0; i < row.count; i++)
      if (!is_exit(row.items[i].target))
        contraction->roles[row.items[i].target] = KEPT;
    contraction->roles[*state] = CHOSEN;
    has_chosen = true;
  }
  return has_chosen;
}

static void eliminate_chosen(Contraction *contraction) {
  contraction->next.transitions.count = contraction->next.ends.count = 0;
  FOR_EACH (state, contraction->remaining) {
    if (contraction->roles[*state] == CHOSEN)
      continue;
    Row row = state_row(contraction, *state);
    for (size_t i = 0; i < row.count; i++) {
      uint32_t target = row.items[i].target;
      bool is_chosen = !is_exit(target) && contraction->roles[target] == CHOSEN;
      (is_chosen ? add_terms_through : add_term)(contraction, target, row.items[i].weight);
    }
    contraction->remaining.items[contraction->next.ends.count] = *state;
    end_row(&contraction->next);
  }
  Rows old = contraction->rows;
  contraction->rows = contraction->next;
  contraction->next = old;
  contraction->remaining.count = contraction->rows.ends.count;
  for (uint32_t row = 0; row < contraction->remaining.count; row++)
    contraction->row_of[contraction->remaining.items[row]] = row;
}

// Puts empty rows in place of the eliminated states.
static void restore_numbering(Contraction *contraction) {
  size_t *ends = RESERVE(contraction->rows.ends, contraction->state_count);
  size_t rows_left = contraction->remaining.count;
  for (size_t state = contraction->state_count; state--;) {
    ends[state] = row_start(&contraction->rows, rows_left);
    if (rows_left && contraction->remaining.items[rows_left - 1] == state)
      rows_left--;
  }
  contraction->rows.ends.count = contraction->state_count;
}

void contract(Weights *weights, Rows *rows, size_t exit_count, States wanted) {
  size_t count = rows->ends.count;
  Contraction contraction = {.weights = weights,
                             .rows = *rows,
                             .state_count = count,
                             .row_of = allocate(count, sizeof(uint32_t)),
                             .predecessor_counts = allocate(count, sizeof(uint32_t)),
                             .roles = allocate(count, sizeof(uint8_t)),
                             .slots = allocate_zeroed(count + exit_count, sizeof(size_t))};
  for (uint32_t state = 0; state < count; state++) {
    contraction.row_of[state] = state;
    PUSH(contraction.remaining, state);
  }
  for (int round = 0; round < MOST_ROUNDS && choose_states(&contraction, wanted); round++)
    eliminate_chosen(&contraction);
  restore_numbering(&contraction);
  *rows = contraction.rows;
  rows_release(&contraction.next);
  RELEASE(contraction.remaining);
  free(contraction.row_of);
  free(contraction.predecessor_counts);
  free(contraction.roles);
  free(contraction.slots);
}
