// Mean costs. Each state has two unknowns for an exit: its chance of taking it, h = Wh + b, and the cost of
// those runs, v = Wv + r. The reward r sums weight * cost * h over the state's transitions. Nothing is
// subtracted.
#include "common/markov/solver.h"

#include <assert.h>

typedef struct {
  const Chain *chain;
  const CostQuestion *question;
  Precision precision;
  Rational unit;    // the highest cost. Counted in it, no reward is above 1, as the bound on residues assumes
  Rows chances;     // the chain, with its exits merged if the question asks for that
  Components fates; // of those rows
  Handles hopeful;  // the states that the wanted ones reach, and that may succeed
  uint32_t *numbers;       // by state: its index among those, plus one
  Transitions first_terms; // by that index: the reward
  Rows rows;               // h of each hopeful state, then some rewards, and then v of each
} CostSystem;

static bool is_doomed(const CostSystem *costs, uint32_t target) {
  return place_of(&costs->fates, target) == LOSS_EXIT;
}

static void note_hopeful(CostSystem *costs, uint32_t target) {
  if (!is_exit(target) && !is_doomed(costs, target) && !costs->numbers[target]) {
    PUSH(costs->hopeful, target);
    costs->numbers[target] = (uint32_t)costs->hopeful.count;
  }
}

static void list_hopeful(CostSystem *costs, States wanted) {
  FOR_EACH (state, wanted)
    note_hopeful(costs, *state);
  for (size_t next = 0; next < costs->hopeful.count; next++) {
    Row row = row_at(&costs->chances, costs->hopeful.items[next]);
    FOR_EACH (step, row)
      note_hopeful(costs, step->target);
  }
}

// The unknown h of a target, or the exit that it is sure to take.
static uint32_t chance_of(const CostSystem *costs, uint32_t target) {
  uint32_t place = place_of(&costs->fates, target);
  return is_exit(place) ? place : costs->numbers[target] - 1;
}

static void add_chance_row(CostSystem *costs, uint32_t state) {
  Row row = row_at(&costs->chances, state);
  if (is_exit(chance_of(costs, state)))
    add_transition(&costs->rows, chance_of(costs, state), RATIONAL_ONE);
  else
    FOR_EACH (step, row)
      add_transition(&costs->rows, chance_of(costs, step->target), step->weight);
  end_row(&costs->rows);
}

// The cost that all of the state's hopeful transitions share, or NO_RATIONAL.
static Rational common_cost(const CostSystem *costs, Row row, const Rational *amounts) {
  Rational common = NO_RATIONAL;
  for (size_t i = 0; i < row.count; i++) {
    if (is_doomed(costs, row.items[i].target))
      continue;
    if (common != NO_RATIONAL && amounts[i] != common)
      return NO_RATIONAL;
    common = amounts[i];
  }
  return common;
}

static Weight weigh_cost(const CostSystem *costs, Weight weight, Rational amount) {
  Weights *weights = costs->chain->weights;
  Rational share = rational_divide(weights->rationals, amount, costs->unit);
  if (share == RATIONAL_ONE || weight == RATIONAL_ONE)
    return share == RATIONAL_ONE ? weight : share;
  if (costs->precision == EXACT)
    return rational_multiply(weights->rationals, weight_to_rational(weights, weight), share);
  return weight_append(weights, real_multiply(weight_value(weights, weight), weight_value(weights, share)));
}

// Where the costs differ, the reward is an unknown with a row of its own.
static Transition add_reward(CostSystem *costs, uint32_t state) {
  Weights *weights = costs->chain->weights;
  Row row = row_at(&costs->chances, state);
  const Rational *amounts = costs->question->costs + row_start(&costs->chances, state);
  Rational common = common_cost(costs, row, amounts);
  if (common == RATIONAL_ZERO)
    return (Transition){LOSS_EXIT, RATIONAL_ONE};
  if (common != NO_RATIONAL)
    return (Transition){chance_of(costs, state), weigh_cost(costs, RATIONAL_ONE, common)};
  Real total = REAL_ZERO;
  for (size_t i = 0; i < row.count; i++)
    if (amounts[i] != RATIONAL_ZERO && !is_doomed(costs, row.items[i].target)) {
      Weight weight = weigh_cost(costs, row.items[i].weight, amounts[i]);
      add_transition(&costs->rows, chance_of(costs, row.items[i].target), weight);
      total = real_add(total, weight_value(weights, weight));
    }
  end_row(&costs->rows);
  // The rounded solver scales each row to a sum of 1.
  return (Transition){(uint32_t)costs->rows.ends.count - 1,
                      costs->precision == EXACT ? RATIONAL_ONE : weight_append(weights, total)};
}

// Returns the unknown v of the first hopeful state.
static uint32_t build_rows(CostSystem *costs) {
  FOR_EACH (state, costs->hopeful)
    add_chance_row(costs, *state);
  FOR_EACH (state, costs->hopeful)
    PUSH(costs->first_terms, add_reward(costs, *state));
  uint32_t first = (uint32_t)costs->rows.ends.count;
  for (size_t i = 0; i < costs->hopeful.count; i++) {
    PUSH(costs->rows.transitions, costs->first_terms.items[i]);
    Row row = row_at(&costs->chances, costs->hopeful.items[i]);
    FOR_EACH (step, row) {
      bool ends = is_exit(step->target) || is_doomed(costs, step->target);
      add_transition(&costs->rows, ends ? LOSS_EXIT : first + costs->numbers[step->target] - 1, step->weight);
    }
    end_row(&costs->rows);
  }
  return first;
}

static Rational as_fraction(Weights *weights, Weight weight) {
  return weight & INEXACT_WEIGHT ? rational_from_real(weights->rationals, weight_value(weights, weight))
                                 : weight;
}

// `totals` is by exit, and is left as it was found: all 0.
static void add_means(const CostSystem *costs, Row chances, Row sums, Weight *totals, Rows *means) {
  Weights *weights = costs->chain->weights;
  FOR_EACH (sum, sums)
    totals[sum->target - EXIT] = sum->weight;
  FOR_EACH (chance, chances) {
    if (chance->target == LOSS_EXIT)
      continue;
    Rational total = rational_multiply(weights->rationals,
                                       as_fraction(weights, totals[chance->target - EXIT]), costs->unit);
    add_transition(means, chance->target,
                   rational_divide(weights->rationals, total, as_fraction(weights, chance->weight)));
  }
  FOR_EACH (sum, sums)
    totals[sum->target - EXIT] = RATIONAL_ZERO;
}

static bool solve_costs(CostSystem *costs, States wanted, Rows *means, Error *error) {
  uint32_t first_sum = build_rows(costs);
  Handles unknowns = {0};
  FOR_EACH (state, wanted)
    if (!is_doomed(costs, *state)) {
      PUSH(unknowns, costs->numbers[*state] - 1);
      PUSH(unknowns, first_sum + costs->numbers[*state] - 1);
    }
  System system = {costs->chain->weights, &costs->rows, costs->hopeful.count, .runner = costs->chain->runner,
                   .factors = costs->chain->factors};
  States asked = {unknowns.items, unknowns.count};
  Components components = components_find(&costs->rows, asked);
  Rows solution = {0};
  bool is_solved =
      !asked.count ||
      (costs->precision == EXACT ? find_fractions(&system, &components, asked, LOSS_EXIT, &solution, error)
                                 : find_estimates(&system, &components, asked, &solution, error));
  Weight *totals = allocate_zeroed(components.exit_count + 1, sizeof *totals);
  for (size_t i = 0, row = 0; is_solved && i < wanted.count; i++) {
    if (!is_doomed(costs, wanted.items[i])) {
      assert(row < solution.ends.count);
      add_means(costs, row_at(&solution, row), row_at(&solution, row + 1), totals, means);
      row += 2;
    }
    end_row(means);
  }
  free(totals);
  rows_release(&solution);
  components_release(&components);
  RELEASE(unknowns);
  return is_solved;
}

static Rational highest_cost(const Chain *chain, const Rational *costs) {
  Rational highest = RATIONAL_ONE;
  for (size_t i = 0; i < chain->rows.transitions.count; i++)
    if (costs[i] > RATIONAL_ONE && rational_compare(chain->weights->rationals, costs[i], highest) > 0)
      highest = costs[i];
  return highest;
}

bool chain_mean_costs(const Chain *chain, Precision precision, const CostQuestion *question, Rows *means,
                      Error *error) {
  if (!check_state_count(&chain->rows, error))
    return false;
  States wanted = {question->wanted, question->count};
  CostSystem costs = {chain, question, precision, highest_cost(chain, question->costs),
                      .numbers = allocate_zeroed(chain->rows.ends.count, sizeof(uint32_t))};
  APPEND(costs.chances.transitions, chain->rows.transitions);
  APPEND(costs.chances.ends, chain->rows.ends);
  FOR_EACH (step, costs.chances.transitions)
    if (question->merges_exits && step->target > LOSS_EXIT)
      step->target = SUCCESS_EXIT;
  costs.fates = components_find_uncertain(&costs.chances, wanted);
  list_hopeful(&costs, wanted);
  bool is_solved = solve_costs(&costs, wanted, means, error);
  rows_release(&costs.chances);
  components_release(&costs.fates);
  RELEASE(costs.hopeful);
  free(costs.numbers);
  RELEASE(costs.first_terms);
  rows_release(&costs.rows);
  return is_solved;
}
