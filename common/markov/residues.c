#include "common/markov/residues.h"

#include "common/markov/fraction_jobs.h"

ResiduePlan *residue_plan_new(ResidueSystem system) {
  ResiduePlan *plan = allocate(1, sizeof *plan);
  plan->system = system;
  plan->solver = residue_solver_new(&plan->system);
  plan->bound = bound_denominators(&plan->system);
  return plan;
}

void residue_plan_free(ResiduePlan *plan) {
  if (!plan)
    return;
  denominator_bound_release(&plan->bound);
  residue_solver_release(&plan->solver);
  residue_system_release(&plan->system);
  free(plan);
}

bool solve_by_residues(ResiduePlan *plan, const Runner *runner, Rationals *rationals, Rows *solution,
                       Error *error) {
  const ResidueSystem *system = &plan->system;
  mpz_t multiple;
  mpz_init(multiple);
  multiply_out(&plan->bound, multiple);
  ResidueTable table = {0};
  Rational *numbers = allocate(count_values(system), sizeof *numbers);
  bool is_solved = !count_values(system) || (find_residues(&plan->solver, multiple, runner, &table, error) &&
                                             find_lowest_terms(&table, runner, rationals, numbers, error));
  for (size_t i = 0, value = 0; is_solved && i < system->wanted.count; i++) {
    for (size_t side = 0; side < system->exits.count; side++, value++)
      if (numbers[value] != RATIONAL_ZERO)
        add_transition(solution, system->exits.items[side], numbers[value]);
    end_row(solution);
  }
  free(numbers);
  residue_table_release(&table);
  mpz_clear(multiple);
  return is_solved;
}
