// A system is transposed if that pays. An exact one is contracted first, and then solved by lifting or by
// residues.
#include "common/markov/solver.h"

#include "common/markov/approximate.h"
#include "common/markov/contraction.h"
#include "common/markov/exact.h"
#include "common/markov/exact_costs.h"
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
  System transposed = {system->weights, &transpose.rows, system->rewarded, .original = system->rows,
                       .factors = system->factors};
  States exits = {transpose.wanted.items, transpose.wanted.count};
  Components reversed = components_find(&transpose.rows, exits);
  bool is_solved = estimate_directly(&transposed, &reversed, exits, &transpose.solution, error);
  components_release(&reversed);
  transpose_finish(&transpose, wanted.count, solution);
  return is_solved;
}

static void solve_transpose_exactly(const System *system, States wanted, Rows *solution) {
  Components components = components_find(system->rows, wanted);
  Transpose transpose = transpose_system(system->rows, &components, wanted);
  components_release(&components);
  System transposed = {.weights = system->weights, .rows = &transpose.rows, .original = system->rows};
  States exits = {transpose.wanted.items, transpose.wanted.count};
  Components reversed = components_find(&transpose.rows, exits);
  solve_exactly(&transposed, &reversed, exits, &transpose.solution);
  components_release(&reversed);
  transpose_finish(&transpose, wanted.count, solution);
}

// A copy of the system that is numbered by place, and so holds only what the wanted states reach.
typedef struct {
  Rows rows;
  Handles wanted;
} Excerpt;

static Excerpt excerpt_of(const System *system, const Components *components, States wanted,
                          uint32_t ignored) {
  Excerpt excerpt = {0};
  FOR_EACH (state, components->states) {
    Row row = row_at(system->rows, *state);
    for (size_t i = 0; i < row.count; i++) {
      uint32_t place = place_of(components, row.items[i].target);
      if (place != ignored)
        add_transition(&excerpt.rows, place, row.items[i].weight);
    }
    end_row(&excerpt.rows);
  }
  for (size_t i = 0; i < wanted.count; i++) {
    uint32_t place = components->places[wanted.items[i]];
    PUSH(excerpt.wanted, is_exit(place) ? (uint32_t)excerpt.rows.ends.count : place);
    if (is_exit(place)) {
      add_transition(&excerpt.rows, place, RATIONAL_ONE);
      end_row(&excerpt.rows);
    }
  }
  return excerpt;
}

static const Runner *runner_of(const System *system) { return system->runner ? system->runner : &IN_PROCESS; }

// NULL if lifting looks cheaper.
static ResiduePlan *plan_residues(const System *system, const Components *components, States wanted,
                                  uint32_t ignored) {
  if (!may_need_residues(system, components))
    return NULL;
  ResiduePlan *plan = residue_plan_new(residue_system_of(system, NULL, components, wanted, ignored));
  if (residues_beat_lifting(plan, runner_ranks(runner_of(system))))
    return plan;
  residue_plan_free(plan);
  return NULL;
}

static bool solve_by_cheaper_method(const System *system, States wanted, uint32_t ignored, Rows *solution,
                                    Error *error) {
  Components components = components_find(system->rows, wanted);
  ResiduePlan *plan = plan_residues(system, &components, wanted, ignored);
  if (!plan)
    solve_exactly(system, &components, wanted, solution);
  components_release(&components);
  bool is_solved =
      !plan || solve_by_residues(plan, runner_of(system), system->weights->rationals, solution, error);
  residue_plan_free(plan);
  return is_solved;
}

bool find_fractions(const System *system, const Components *components, States wanted, uint32_t ignored,
                    Rows *solution, Error *error) {
  Excerpt excerpt = excerpt_of(system, components, wanted, ignored);
  States kept = {excerpt.wanted.items, excerpt.wanted.count};
  contract(system->weights, &excerpt.rows, components->exit_count, kept);
  System contracted = {.weights = system->weights, .rows = &excerpt.rows, .runner = system->runner};
  bool is_solved = true;
  if (transposing_pays(components, wanted))
    solve_transpose_exactly(&contracted, kept, solution);
  else
    is_solved = solve_by_cheaper_method(&contracted, kept, ignored, solution, error);
  rows_release(&excerpt.rows);
  RELEASE(excerpt.wanted);
  return is_solved;
}

Attempt find_fractions_of_circuits(const System *system, const CircuitWeights *circuits,
                                   const Components *components, States wanted, uint32_t ignored,
                                   Rows *solution, Error *error) {
  if (!suits_residues(&components->ends))
    return ATTEMPT_DECLINED;
  ResiduePlan *plan = residue_plan_new(residue_system_of(system, circuits, components, wanted, ignored));
  Attempt attempt = ATTEMPT_DECLINED;
  if (residues_beat_fractions(plan))
    attempt = solve_by_residues(plan, runner_of(system), system->weights->rationals, solution, error)
                  ? ATTEMPT_SOLVED
                  : ATTEMPT_FAILED;
  residue_plan_free(plan);
  return attempt;
}
