// Step counts. A run has as many steps as it visits states after its first, so each such visit costs 1.
#include "common/markov/horizon.h"
#include "common/markov/solver.h"

// Adds a copy of each first state, and then the start as a state that leads to those.
static void add_start(Rows *rows, const Rows *original, Row start) {
  uint32_t copy = (uint32_t)rows->ends.count;
  FOR_EACH (entry, start)
    if (!is_exit(entry->target)) {
      Row row = row_at(original, entry->target);
      APPEND(rows->transitions, row);
      end_row(rows);
    }
  FOR_EACH (entry, start)
    add_transition(rows, is_exit(entry->target) ? entry->target : copy++, entry->weight);
  end_row(rows);
}

static bool find_mean(const Chain *chain, Precision precision, Row start, Rational *mean, Error *error) {
  Chain longer = {chain->weights, .runner = chain->runner};
  APPEND(longer.rows.transitions, chain->rows.transitions);
  APPEND(longer.rows.ends, chain->rows.ends);
  add_start(&longer.rows, &chain->rows, start);
  Rational *costs = allocate_zeroed(longer.rows.transitions.count, sizeof *costs);
  for (size_t i = 0; i < chain->rows.transitions.count; i++)
    costs[i] = RATIONAL_ONE;
  uint32_t wanted = (uint32_t)longer.rows.ends.count - 1;
  Rows means = {0};
  bool is_solved =
      chain_mean_costs(&longer, precision, &(CostQuestion){costs, &wanted, 1, true}, &means, error);
  *mean = means.transitions.count ? means.transitions.items[0].weight : NO_RATIONAL;
  rows_release(&means);
  rows_release(&longer.rows);
  free(costs);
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
  bool is_solved = find_mean(chain, precision, row, &counts->mean, error);
  if (is_solved)
    find_success_within(chain, precision, &components, row, horizon, &counts->within);
  components_release(&components);
  RELEASE(roots);
  return is_solved;
}
