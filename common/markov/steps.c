// Step counts. The mean comes from one system with two unknowns for each state: its chance of success,
// h = Wh + b, and the steps of its successful runs, m = W(m + h). The second is solved as v = Wv + h,
// where v = m + h, so that nothing is subtracted: m = Wv.
#include "common/markov/horizon.h"
#include "common/markov/solver.h"

#define SUCCESS_EXIT (EXIT + 1)

typedef struct {
  const Chain *chain;
  const Components *components;
  Handles hopeful;   // the states that the start reaches and that may succeed
  uint32_t *numbers; // by state: its index among those, plus one
  Rows rows;
} MeanSystem;

static bool is_doomed(const MeanSystem *mean, uint32_t target) {
  return place_of(mean->components, target) == LOSS_EXIT;
}

static void list_hopeful(MeanSystem *mean, Row row) {
  for (size_t i = 0; i < row.count; i++) {
    uint32_t target = row.items[i].target;
    if (!is_exit(target) && !is_doomed(mean, target) && !mean->numbers[target]) {
      PUSH(mean->hopeful, target);
      mean->numbers[target] = (uint32_t)mean->hopeful.count;
    }
  }
}

// Ends a row whose states are those from `base` on.
static void add_row(MeanSystem *mean, Row row, uint32_t base, uint32_t success) {
  for (size_t i = 0; i < row.count; i++) {
    uint32_t target = row.items[i].target;
    if (is_doomed(mean, target))
      target = LOSS_EXIT;
    else
      target = is_exit(target) ? success : base + mean->numbers[target] - 1;
    add_transition(&mean->rows, target, row.items[i].weight);
  }
  end_row(&mean->rows);
}

static Row hopeful_row(const MeanSystem *mean, size_t index) {
  return row_at(&mean->chain->rows, mean->hopeful.items[index]);
}

// The unknowns are the start's h and m, then h, m and v of every hopeful state.
enum { START_CHANCE, START_STEPS, FIRST_CHANCE };

static void build_rows(MeanSystem *mean, Row start) {
  list_hopeful(mean, start);
  for (size_t i = 0; i < mean->hopeful.count; i++)
    list_hopeful(mean, hopeful_row(mean, i));
  uint32_t count = (uint32_t)mean->hopeful.count;
  uint32_t first_steps = FIRST_CHANCE + count;
  uint32_t first_visits = first_steps + count;
  add_row(mean, start, FIRST_CHANCE, SUCCESS_EXIT);
  add_row(mean, start, first_steps, LOSS_EXIT);
  for (uint32_t i = 0; i < count; i++)
    add_row(mean, hopeful_row(mean, i), FIRST_CHANCE, SUCCESS_EXIT);
  for (uint32_t i = 0; i < count; i++)
    add_row(mean, hopeful_row(mean, i), first_visits, LOSS_EXIT);
  for (uint32_t i = 0; i < count; i++) {
    add_transition(&mean->rows, FIRST_CHANCE + i, RATIONAL_ONE);
    add_row(mean, hopeful_row(mean, i), first_visits, LOSS_EXIT);
  }
}

static Rational value_of_success(Weights *weights, const Rows *solution, size_t unknown) {
  Row row = row_at(solution, unknown);
  for (size_t i = 0; i < row.count; i++)
    if (row.items[i].target == SUCCESS_EXIT)
      return row.items[i].weight & INEXACT_WEIGHT
                 ? rational_from_real(weights->rationals, weight_value(weights, row.items[i].weight))
                 : row.items[i].weight;
  return RATIONAL_ZERO;
}

static bool find_mean(const Chain *chain, Precision precision, const Components *components, Row start,
                      Rational *result, Error *error) {
  MeanSystem mean = {.chain = chain, .components = components};
  mean.numbers = allocate_zeroed(chain->rows.ends.count, sizeof *mean.numbers);
  build_rows(&mean, start);
  System system = {
      .weights = chain->weights, .rows = &mean.rows, .rewarded = mean.hopeful.count, .runner = chain->runner};
  States wanted = {(const uint32_t[]){START_CHANCE, START_STEPS}, 2};
  Components unknowns = components_find(&mean.rows, wanted);
  Rows solution = {0};
  bool is_solved = precision == EXACT
                       ? find_fractions(&system, &unknowns, wanted, LOSS_EXIT, &solution, error)
                       : find_estimates(&system, &unknowns, wanted, &solution, error);
  Rational chance = is_solved ? value_of_success(chain->weights, &solution, START_CHANCE) : RATIONAL_ZERO;
  *result = chance == RATIONAL_ZERO
                ? NO_RATIONAL
                : rational_divide(chain->weights->rationals,
                                  value_of_success(chain->weights, &solution, START_STEPS), chance);
  rows_release(&solution);
  components_release(&unknowns);
  rows_release(&mean.rows);
  RELEASE(mean.hopeful);
  free(mean.numbers);
  return is_solved;
}

bool chain_count_steps(const Chain *chain, Precision precision, const Transitions *start, size_t horizon,
                       StepCounts *counts, Error *error) {
  if (!check_state_count(&chain->rows, error))
    return false;
  Handles roots = {0};
  FOR_EACH (transition, *start)
    if (!is_exit(transition->target))
      PUSH(roots, transition->target);
  Components components = components_find_uncertain(&chain->rows, (States){roots.items, roots.count});
  Row row = {start->items, start->count};
  *counts = (StepCounts){0};
  bool is_solved = find_mean(chain, precision, &components, row, &counts->mean, error);
  if (is_solved)
    find_success_within(chain, precision, &components, row, horizon, &counts->within);
  components_release(&components);
  RELEASE(roots);
  return is_solved;
}
