// A system is transposed if that pays, and an exact one is contracted first.
#include "common/markov/solver.h"

#include "common/base/memo.h"
#include "common/markov/approximate.h"
#include "common/markov/contraction.h"
#include "common/markov/exact.h"
#include "common/markov/transposition.h"

static bool estimate_directly(const System *system, const Components *components, States wanted,
                              Rows *solution, Error *error) {
  Estimates estimates;
  bool is_solved = solve_approximately(system, components, &estimates, error);
  for (size_t i = 0; is_solved && i < wanted.count; i++) {
    uint32_t place = components->places[wanted.items[i]];
    if (is_exit(place)) {
      add_transition(solution, place, RATIONAL_ONE);
    } else {
      const Estimate *first = estimates.items.items + estimates.ranges[place].first;
      for (const Estimate *estimate = first; estimate < first + estimates.ranges[place].count; estimate++)
        add_transition(solution, estimate->exit, weight_append(system->weights, estimate->value));
    }
    end_row(solution);
  }
  estimates_release(&estimates);
  return is_solved;
}

bool find_estimates(const System *system, const Components *components, States wanted, Rows *solution,
                    Error *error) {
  if (!transposing_pays(components, wanted))
    return estimate_directly(system, components, wanted, solution, error);
  Transpose transpose = transpose_system(system->rows, components, wanted);
  System transposed = {system->weights, &transpose.rows, system->rewarded, system->rows};
  States exits = {transpose.wanted.items, transpose.wanted.count};
  Components reversed = components_find(&transpose.rows, exits);
  bool is_solved = estimate_directly(&transposed, &reversed, exits, &transpose.solution, error);
  components_release(&reversed);
  transpose_finish(&transpose, wanted.count, solution);
  return is_solved;
}

static void solve_transpose_exactly(const System *system, States wanted, Rationals *table, Rows *solution) {
  Components components = components_find(system->rows, wanted);
  Transpose transpose = transpose_system(system->rows, &components, wanted);
  components_release(&components);
  System transposed = {.weights = system->weights, .rows = &transpose.rows, .original = system->rows};
  solve_exactly(&transposed, (States){transpose.wanted.items, transpose.wanted.count}, table,
                &transpose.solution);
  transpose_finish(&transpose, wanted.count, solution);
}

// A copy of the system that is numbered by place, with its own table for the numbers that arise.
typedef struct {
  Rationals *rationals;
  Rows rows;
  Handles wanted;
  Memo weights;
} Draft;

static Rational copy_weight(Draft *draft, const Rationals *source, Rational weight) {
  MemoKey key = {weight, 0, 0};
  Rational copy = memo_find(&draft->weights, key);
  if (copy != NO_RATIONAL)
    return copy;
  return memo_store(&draft->weights, key, rational_intern(draft->rationals, rational_value(source, weight)));
}

static Draft draft_system(const System *system, const Components *components, States wanted,
                          uint32_t ignored) {
  Draft draft = {.rationals = rationals_new()};
  FOR_EACH (state, components->states) {
    Row row = row_at(system->rows, *state);
    for (size_t i = 0; i < row.count; i++) {
      uint32_t place = place_of(components, row.items[i].target);
      if (place != ignored)
        add_transition(&draft.rows, place,
                       copy_weight(&draft, system->weights->rationals, row.items[i].weight));
    }
    end_row(&draft.rows);
  }
  for (size_t i = 0; i < wanted.count; i++) {
    uint32_t place = components->places[wanted.items[i]];
    PUSH(draft.wanted, is_exit(place) ? (uint32_t)draft.rows.ends.count : place);
    if (is_exit(place)) {
      add_transition(&draft.rows, place, RATIONAL_ONE);
      end_row(&draft.rows);
    }
  }
  memo_release(&draft.weights);
  return draft;
}

void find_fractions(const System *system, const Components *components, States wanted, uint32_t ignored,
                    Rows *solution) {
  Draft draft = draft_system(system, components, wanted, ignored);
  States kept = {draft.wanted.items, draft.wanted.count};
  contract(draft.rationals, &draft.rows, components->exit_count, kept);
  System contracted = {.weights = weights_new(draft.rationals, EXACT_WEIGHTS), .rows = &draft.rows};
  (transposing_pays(components, wanted) ? solve_transpose_exactly : solve_exactly)(
      &contracted, kept, system->weights->rationals, solution);
  weights_free(contracted.weights);
  rationals_free(draft.rationals);
  rows_release(&draft.rows);
  RELEASE(draft.wanted);
}
