// Goes through the components, successors first. A lone state is a sum, and a cyclic component is lifted.
#include "common/markov/exact.h"

#include "common/markov/exact_values.h"
#include "common/markov/lifting.h"

#include <assert.h>

typedef struct {
  const System *system;
  Components components;
  Values *values; // by place
  Adder adder;
  Handles exits; // of the component
  mpz_t scale, factor;
} Solver;

static Row row_of(const Solver *solver, uint32_t place) {
  return row_at(solver->system->rows, solver->components.states.items[place]);
}

static FractionView weight_of(const Solver *solver, Transition transition) {
  return weight_fraction(solver->system->weights, transition.weight);
}

// NULL unless the transition leads to a state of an earlier component.
static Values *known_values(const Solver *solver, Component component, Transition transition) {
  assert(solver->values);
  uint32_t place = place_of(&solver->components, transition.target);
  return place < component.first ? &solver->values[place] : NULL;
}

// Finds the scale that makes the state's weights whole, and its diagonal entry at that scale.
static void scale_row(Solver *solver, uint32_t place, mpz_ptr diagonal) {
  Row row = row_of(solver, place);
  mpz_set_ui(solver->scale, 1);
  const mp_limb_t *last = NULL;
  for (size_t i = 0; i < row.count; i++) {
    FractionView weight = weight_of(solver, row.items[i]);
    if (mpz_limbs_read(mpq_denref(&weight)) != last)
      raise_to_multiple(solver->scale, mpq_denref(&weight));
    last = mpz_limbs_read(mpq_denref(&weight));
  }
  mpz_set(diagonal, solver->scale);
  for (size_t i = 0; i < row.count; i++) {
    if (place_of(&solver->components, row.items[i].target) == place) {
      FractionView weight = weight_of(solver, row.items[i]);
      scale_to_integer(solver->factor, &weight, solver->scale);
      mpz_sub(diagonal, diagonal, solver->factor);
    }
  }
}

// Sets a state's values to the sum of its terms outside the component, at the row's scale.
static void sum_known_terms(Solver *solver, Component component, uint32_t place) {
  Row row = row_of(solver, place);
  for (size_t i = 0; i < row.count; i++) {
    Values *known = known_values(solver, component, row.items[i]);
    if (known || is_exit(row.items[i].target))
      PUSH(solver->adder.terms, {weight_of(solver, row.items[i]), known, row.items[i].target});
  }
  sum_terms(&solver->adder, solver->scale, &solver->values[place]);
}

static void solve_lone_state(Solver *solver, Component component) {
  Values *values = &solver->values[component.first];
  mpz_t diagonal;
  mpz_init(diagonal);
  scale_row(solver, component.first, diagonal);
  sum_known_terms(solver, component, component.first);
  mpz_mul(values->denominator, values->denominator, diagonal);
  mpz_clear(diagonal);
  consider_reducing(&solver->adder, values);
}

static void add_block_row(Solver *solver, Component component, uint32_t place, IntegerBlock *block) {
  scale_row(solver, place, block->diagonal + (place - component.first));
  Row row = row_of(solver, place);
  for (size_t i = 0; i < row.count; i++) {
    uint32_t target = place_of(&solver->components, row.items[i].target);
    if (target != place && component_has(component, target)) {
      FractionView weight = weight_of(solver, row.items[i]);
      scale_to_integer(block->weights + block->pattern.columns.count, &weight, solver->scale);
      PUSH(block->pattern.columns, target - component.first);
    }
  }
  pattern_end_row(&block->pattern);
  sum_known_terms(solver, component, place);
}

static void list_exits(Solver *solver, Component component) {
  solver->exits.count = 0;
  for (uint32_t place = component.first; component_has(component, place); place++) {
    FOR_EACH (share, solver->values[place].shares) {
      uint32_t *slot = &solver->adder.slots[share->exit - EXIT];
      if (*slot >= solver->exits.count || solver->exits.items[*slot] != share->exit) {
        *slot = (uint32_t)solver->exits.count;
        PUSH(solver->exits, share->exit);
      }
    }
  }
}

// Moves the sums of known terms into one right-hand side for each exit, over a common denominator.
static mpz_ptr take_sides(Solver *solver, Component component, mpz_ptr denominator) {
  Values *values = solver->values + component.first;
  list_exits(solver, component);
  mpz_ptr sides = integers_new(solver->exits.count * component.size);
  mpz_set_ui(denominator, 1);
  for (uint32_t i = 0; i < component.size; i++)
    raise_to_multiple(denominator, values[i].denominator);
  for (uint32_t i = 0; i < component.size; i++) {
    mpz_divexact(solver->factor, denominator, values[i].denominator);
    FOR_EACH (share, values[i].shares) {
      size_t side = solver->adder.slots[share->exit - EXIT];
      mpz_mul(sides + side * component.size + i, share->numerator, solver->factor);
    }
    clear_shares(&values[i]);
  }
  return sides;
}

static void store_solutions(Solver *solver, Component component, mpz_ptr sides, mpz_srcptr denominator) {
  for (uint32_t i = 0; i < component.size; i++) {
    Values *values = &solver->values[component.first + i];
    if (!values->uses) {
      mpz_clear(values->denominator);
      continue;
    }
    mpz_set(values->denominator, denominator);
    values->own_size = values->reduced_size = mpz_size(denominator);
    for (size_t side = 0; side < solver->exits.count; side++)
      mpz_swap(numerator_for(&solver->adder, values, solver->exits.items[side]),
               sides + side * component.size + i);
  }
}

static void solve_cyclic_component(Solver *solver, Component component) {
  size_t most_weights = 0;
  for (uint32_t place = component.first; component_has(component, place); place++)
    most_weights += row_of(solver, place).count;
  IntegerBlock block = {.weights = integers_new(most_weights), .diagonal = integers_new(component.size)};
  pattern_restart(&block.pattern);
  for (uint32_t place = component.first; component_has(component, place); place++)
    add_block_row(solver, component, place, &block);
  mpz_ptr sides = take_sides(solver, component, solver->scale);
  solve_by_lifting(&block, sides, solver->exits.count, solver->factor);
  mpz_mul(solver->scale, solver->scale, solver->factor);
  store_solutions(solver, component, sides, solver->scale);
  integers_free(sides, solver->exits.count * component.size);
  integers_free(block.weights, most_weights);
  integers_free(block.diagonal, component.size);
  pattern_release(&block.pattern);
}

static void count_uses(Solver *solver, Component component) {
  for (uint32_t place = component.first; component_has(component, place); place++) {
    Row row = row_of(solver, place);
    for (size_t i = 0; i < row.count; i++) {
      Values *known = known_values(solver, component, row.items[i]);
      if (known)
        known->uses++;
    }
  }
}

void solve_exactly(const System *system, const Components *components, States wanted, Rows *solution) {
  Solver solver = {.system = system, .components = *components};
  solver.values = allocate_zeroed(components->states.count, sizeof *solver.values);
  adder_init(&solver.adder, components->exit_count);
  mpz_inits(solver.scale, solver.factor, NULL);
  for (size_t i = 0; i < wanted.count; i++)
    solver.values[components->places[wanted.items[i]]].uses++;
  for (size_t i = 0; i < components->ends.count; i++)
    count_uses(&solver, component_at(components, i));
  for (size_t i = 0; i < components->ends.count; i++) {
    Component component = component_at(components, i);
    (component.size == 1 ? solve_lone_state : solve_cyclic_component)(&solver, component);
  }
  for (size_t i = 0; i < wanted.count; i++) {
    Values *values = &solver.values[components->places[wanted.items[i]]];
    FOR_EACH (share, values->shares)
      add_transition(
          solution, share->exit,
          rational_from_integers(system->weights->rationals, share->numerator, values->denominator));
    end_row(solution);
    end_use(values);
  }
  mpz_clears(solver.scale, solver.factor, NULL);
  free(solver.values);
  adder_release(&solver.adder);
  RELEASE(solver.exits);
}
