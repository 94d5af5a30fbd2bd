// Goes through the components, successors first. A state's values are integers over one denominator,
// reduced only when that has doubled in length, since a gcd costs far more than a sum. They are freed
// after their last use.
#include "common/markov/exact.h"

#include "common/markov/components.h"
#include "common/markov/lifting.h"

#include <assert.h>

typedef struct {
  uint32_t exit;
  mpz_t numerator;
} Share;

typedef struct {
  VECTOR(Share) shares;
  mpz_t denominator;
  size_t reduced_size; // of the denominator, when it or those that it came from were last reduced
  size_t uses;         // still to come, by other components and by the caller
} Values;

typedef struct {
  const System *system;
  Components components;
  Values *values;  // by place
  uint32_t *slots; // by exit: where the state or the component under way has it, if it does
  Handles exits;   // of the component
  mpz_t scale, factor, scratch;
} Solver;

static Row row_of(const Solver *solver, uint32_t place) {
  return row_at(solver->system->rows, solver->components.states.items[place]);
}

static mpq_srcptr weight_of(const Solver *solver, Transition transition) {
  return rational_value(solver->system->weights->rationals, transition.weight);
}

// NULL unless the transition leads to a state of an earlier component.
static Values *known_values(const Solver *solver, Component component, Transition transition) {
  assert(solver->values);
  uint32_t place = place_of(&solver->components, transition.target);
  return place < component.first ? &solver->values[place] : NULL;
}

static void clear_shares(Values *values) {
  FOR_EACH (share, values->shares)
    mpz_clear(share->numerator);
  RELEASE(values->shares);
}

static void end_use(Values *values) {
  if (--values->uses)
    return;
  clear_shares(values);
  mpz_clear(values->denominator);
}

static mpz_ptr numerator_for(Solver *solver, Values *values, uint32_t exit) {
  uint32_t *slot = &solver->slots[exit - EXIT];
  if (*slot >= values->shares.count || values->shares.items[*slot].exit != exit) {
    *slot = (uint32_t)values->shares.count;
    PUSH(values->shares, (Share){.exit = exit});
    mpz_init(LAST(values->shares).numerator);
  }
  return values->shares.items[*slot].numerator;
}

// Finds the scale that makes the state's weights whole, and its diagonal entry at that scale.
static void scale_row(Solver *solver, uint32_t place, mpz_ptr diagonal) {
  Row row = row_of(solver, place);
  mpz_set_ui(solver->scale, 1);
  for (size_t i = 0; i < row.count; i++)
    raise_to_multiple(solver->scale, mpq_denref(weight_of(solver, row.items[i])));
  mpz_set(diagonal, solver->scale);
  for (size_t i = 0; i < row.count; i++) {
    if (place_of(&solver->components, row.items[i].target) == place) {
      scale_to_integer(solver->factor, weight_of(solver, row.items[i]), solver->scale);
      mpz_sub(diagonal, diagonal, solver->factor);
    }
  }
}

static void find_common_denominator(Solver *solver, Component component, Row row, Values *sum) {
  mpz_init_set_ui(sum->denominator, 1);
  for (size_t i = 0; i < row.count; i++) {
    const Values *known = known_values(solver, component, row.items[i]);
    if (!known)
      continue;
    raise_to_multiple(sum->denominator, known->denominator);
    if (known->reduced_size > sum->reduced_size)
      sum->reduced_size = known->reduced_size;
  }
}

// Sets a state's values to the sum of its terms outside the component, at the row's scale.
static void sum_known_terms(Solver *solver, Component component, uint32_t place) {
  Row row = row_of(solver, place);
  Values *sum = &solver->values[place];
  find_common_denominator(solver, component, row, sum);
  for (size_t i = 0; i < row.count; i++) {
    Values *known = known_values(solver, component, row.items[i]);
    if (!known && !is_exit(row.items[i].target))
      continue;
    scale_to_integer(solver->factor, weight_of(solver, row.items[i]), solver->scale);
    if (!known) {
      mpz_addmul(numerator_for(solver, sum, row.items[i].target), solver->factor, sum->denominator);
      continue;
    }
    mpz_divexact(solver->scratch, sum->denominator, known->denominator);
    mpz_mul(solver->factor, solver->factor, solver->scratch);
    FOR_EACH (share, known->shares)
      mpz_addmul(numerator_for(solver, sum, share->exit), solver->factor, share->numerator);
    end_use(known);
  }
}

static void reduce_if_doubled(Solver *solver, Values *values) {
  if (mpz_size(values->denominator) <= 2 * values->reduced_size)
    return;
  mpz_set(solver->factor, values->denominator);
  FOR_EACH (share, values->shares)
    mpz_gcd(solver->factor, solver->factor, share->numerator);
  FOR_EACH (share, values->shares)
    mpz_divexact(share->numerator, share->numerator, solver->factor);
  mpz_divexact(values->denominator, values->denominator, solver->factor);
  values->reduced_size = mpz_size(values->denominator);
}

static void solve_lone_state(Solver *solver, Component component) {
  Values *values = &solver->values[component.first];
  mpz_t diagonal;
  mpz_init(diagonal);
  scale_row(solver, component.first, diagonal);
  sum_known_terms(solver, component, component.first);
  mpz_mul(values->denominator, values->denominator, diagonal);
  mpz_clear(diagonal);
  reduce_if_doubled(solver, values);
}

static void add_block_row(Solver *solver, Component component, uint32_t place, IntegerBlock *block) {
  scale_row(solver, place, block->diagonal + (place - component.first));
  Row row = row_of(solver, place);
  for (size_t i = 0; i < row.count; i++) {
    uint32_t target = place_of(&solver->components, row.items[i].target);
    if (target != place && component_has(component, target)) {
      scale_to_integer(block->weights + block->pattern.columns.count, weight_of(solver, row.items[i]),
                       solver->scale);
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
      uint32_t *slot = &solver->slots[share->exit - EXIT];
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
      size_t side = solver->slots[share->exit - EXIT];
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
    values->reduced_size = mpz_size(denominator);
    for (size_t side = 0; side < solver->exits.count; side++)
      mpz_swap(numerator_for(solver, values, solver->exits.items[side]), sides + side * component.size + i);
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

void solve_exactly(const System *system, States wanted, Rows *solution) {
  Solver solver = {.system = system, .components = components_find(system->rows, wanted)};
  const Components *components = &solver.components;
  solver.values = allocate_zeroed(components->states.count, sizeof *solver.values);
  solver.slots = allocate_zeroed(components->exit_count, sizeof *solver.slots);
  mpz_inits(solver.scale, solver.factor, solver.scratch, NULL);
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
  mpz_clears(solver.scale, solver.factor, solver.scratch, NULL);
  free(solver.values);
  free(solver.slots);
  RELEASE(solver.exits);
  components_release(&solver.components);
}
