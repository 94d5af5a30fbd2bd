#include "common/markov/residue_solver.h"

bool suits_residues(const Handles *component_ends) {
  for (size_t i = 0; i < component_ends->count; i++)
    if (component_at(&(Components){.ends = *component_ends}, i).size > LARGEST_RESIDUE_COMPONENT)
      return false;
  return true;
}

ResidueBlock *residue_block_new(const Rows *rows, Component component) {
  ResidueBlock *block = allocate_zeroed(1, sizeof *block);
  block->component = component;
  pattern_restart(&block->pattern);
  for (uint32_t place = component.first; component_has(component, place); place++) {
    Row row = row_at(rows, place);
    for (const Transition *step = row.items; step < row.items + row.count; step++)
      if (step->target != place && component_has(component, step->target)) {
        PUSH(block->pattern.columns, step->target - component.first);
        PUSH(block->weights, step->weight);
      }
    pattern_end_row(&block->pattern);
  }
  block->factors = modular_plan(&block->pattern);
  return block;
}

void residue_block_free(ResidueBlock *block) {
  modular_release(&block->factors);
  pattern_release(&block->pattern);
  RELEASE(block->weights);
  free(block);
}

ResidueSolver residue_solver_new(const ResidueSystem *system) {
  ResidueSolver solver = {system,
                          .values = allocate(system->exits.count * system->rows.ends.count, sizeof(Residue))};
  for (size_t i = 0; i < system->component_ends.count; i++)
    if (residue_component(system, i).size > 1)
      PUSH(solver.blocks, residue_block_new(&system->rows, residue_component(system, i)));
  return solver;
}

void residue_solver_release(ResidueSolver *solver) {
  FOR_EACH (block, solver->blocks)
    residue_block_free(*block);
  RELEASE(solver->blocks);
  residue_weights_release(&solver->weights);
  free(solver->values);
}

static Residue *side_values(const ResidueSolver *solver, size_t side) {
  return solver->values + side * solver->system->rows.ends.count;
}

// Sets a state's values to the sum of its terms outside the component, and returns its diagonal entry.
static Residue sum_known_terms(ResidueSolver *solver, Component component, uint32_t place) {
  const Residue *weights = solver->weights.items.items;
  uint64_t prime = solver->modulus.prime;
  Row row = row_at(&solver->system->rows, place);
  Residue diagonal = 1;
  for (size_t side = 0; side < solver->system->exits.count; side++) {
    Residue *values = side_values(solver, side);
    Wide sum = 0;
    for (const Transition *step = row.items; step < row.items + row.count; step++) {
      if (step->target < component.first)
        sum += (Wide)weights[step->weight] * values[step->target];
      else if (step->target == EXIT + side)
        sum += weights[step->weight];
      else if (step->target == place && !side)
        diagonal = reduce_fully(diagonal + prime - weights[step->weight], solver->modulus);
      if (sum >> 127)
        sum %= prime;
    }
    values[place] = (Residue)(sum % prime);
  }
  return diagonal;
}

static bool solve_lone_state(ResidueSolver *solver, Component component) {
  uint64_t prime = solver->modulus.prime;
  Residue diagonal = sum_known_terms(solver, component, component.first);
  if (diagonal <= 1)
    return diagonal;
  Residue inverse = residue_inverse(diagonal, prime);
  for (size_t side = 0; side < solver->system->exits.count; side++) {
    Residue *value = side_values(solver, side) + component.first;
    *value = residue_product(*value, inverse, prime);
  }
  solver->determinant = residue_product(solver->determinant, diagonal, prime);
  return true;
}

static bool solve_cyclic_component(ResidueSolver *solver, ResidueBlock *block) {
  ModularFactors *factors = &block->factors;
  Component component = block->component;
  for (uint32_t i = 0; i < component.size; i++)
    factors->diagonal[i] = sum_known_terms(solver, component, component.first + i);
  for (size_t i = 0; i < block->weights.count; i++)
    factors->weights[i] = solver->weights.items.items[block->weights.items[i]];
  if (!modular_factor(factors, solver->modulus.prime))
    return false;
  for (size_t side = 0; side < solver->system->exits.count; side++)
    modular_solve(factors, side_values(solver, side) + component.first);
  solver->determinant = residue_product(solver->determinant, factors->determinant, factors->prime);
  return true;
}

static bool solve_modulo(ResidueSolver *solver, uint64_t prime) {
  const ResidueSystem *system = solver->system;
  solver->modulus = modulus_of(prime);
  solver->determinant = 1;
  bool is_solved = reduce_weights(&solver->weights, system, solver->modulus);
  for (size_t i = 0, blocks = 0; is_solved && i < system->component_ends.count; i++) {
    Component component = residue_component(system, i);
    is_solved = component.size == 1 ? solve_lone_state(solver, component)
                                    : solve_cyclic_component(solver, solver->blocks.items[blocks++]);
  }
  return is_solved;
}

bool solve_in_prime_range(ResidueSolver *solver, size_t range) {
  uint64_t prime = top_of_prime_range(range);
  for (int tries = 0; tries < MOST_TRIED_PRIMES; tries++)
    if (solve_modulo(solver, prime = previous_prime(prime)))
      return true;
  return false;
}
