// Costs are in nanoseconds.
#include "common/markov/exact_costs.h"

#include "common/base/tuning.h"
#include "common/markov/prime_jobs.h"

#include <math.h>

bool may_need_residues(const System *system, const Components *components) {
  double states = 0, limbs = 0;
  for (size_t i = 0; i < components->ends.count; i++) {
    Component component = component_at(components, i);
    for (uint32_t place = component.first; component.size > 1 && component_has(component, place); place++) {
      Row row = row_at(system->rows, components->states.items[place]);
      FractionView weight = weight_fraction(system->weights, row.items[0].weight);
      limbs += (double)mpz_sizeinbase(mpq_denref(&weight), 2) / LIMB_BITS;
      states++;
    }
  }
  return states * limbs >= FEWEST_LIMBS_FOR_RESIDUES && suits_residues(&components->ends);
}

static double cost_of_gcd(double bits) { return GCD_COST * pow(bits / LIMB_BITS, 1.6); }

static double cost_of_factoring(const ResidueBlock *block) {
  const ModularFactors *factors = &block->factors;
  return PRODUCT_COST * factors->work + DIVISION_COST * (double)factors->fill.factors.columns.count +
         INVERSE_COST * block->component.size;
}

static double cost_of_substitution(const ResidueBlock *block) {
  return PRODUCT_COST * (double)block->factors.fill.factors.columns.count +
         3 * DIVISION_COST * block->component.size;
}

typedef struct {
  double instructions, outputs;
} CallSizes;

static CallSizes measure_calls(const ResidueSystem *system) {
  CallSizes sizes = {0};
  for (size_t call = 0; call < system->calls.count; call++) {
    sizes.instructions += (double)called_circuit(system, call)->code.count;
    sizes.outputs += (double)called_circuit(system, call)->outputs.count;
  }
  return sizes;
}

static double cost_of_a_prime(const ResiduePlan *plan) {
  const ResidueSystem *system = &plan->system;
  double sides = (double)system->exits.count;
  double reductions = measure_calls(system).instructions +
                      (double)(system->numerators.limbs.count + system->numerators.ends.count +
                               system->denominators.limbs.count + 3 * system->denominators.ends.count);
  double cost = PRIME_COST + REDUCTION_COST * (reductions + sides * (double)system->rows.transitions.count) +
                DIVISION_COST * sides * (double)system->rows.ends.count;
  FOR_EACH (block, plan->solver.blocks)
    cost += cost_of_factoring(*block) + sides * cost_of_substitution(*block);
  return cost;
}

static double cost_of_residues(const ResiduePlan *plan) {
  size_t primes = count_primes(plan->bound.bits);
  if (primes >= MOST_PRIME_RANGES)
    return INFINITY;
  return (double)primes * cost_of_a_prime(plan) +
         (double)count_values(&plan->system) * cost_of_gcd(plan->bound.bits) / 2;
}

// Lifting stops at the true length of the answer, to which states that have the same values add only once.
static double count_bits(const ResiduePlan *plan, Component component, bool knows_values) {
  Memo seen = {0};
  double bits = 0;
  for (uint32_t place = component.first; component_has(component, place); place++) {
    Residue value = knows_values ? value_at(&plan->solver, place, 0) : place;
    MemoKey key = {(uint32_t)value, (uint32_t)(value >> 32), 0};
    bits += memo_find(&seen, key) == NO_HANDLE ? plan->bound.row_bits[memo_store(&seen, key, place)] : 0;
  }
  memo_release(&seen);
  return bits;
}

static double cost_of_lifting(const ResiduePlan *plan, bool knows_values) {
  double cost = 0, longest = 0;
  FOR_EACH (block, plan->solver.blocks) {
    double bits = count_bits(plan, (*block)->component, knows_values);
    double digits = 2 * bits / PRIME_BITS;
    double cost_of_a_digit = cost_of_substitution(*block) +
                             LIFTED_ENTRY_COST * (double)(*block)->weights.count +
                             (*block)->component.size * (4 * LIFTED_ENTRY_COST + PRODUCT_COST * digits / 2);
    cost += cost_of_factoring(*block) + RECONSTRUCTION_COST * digits * digits +
            (double)(1 + plan->system.exits.count) / 2 * digits * cost_of_a_digit;
    longest = fmax(longest, bits);
  }
  return cost + (double)count_values(&plan->system) * cost_of_gcd(longest);
}

bool residues_beat_lifting(ResiduePlan *plan, uint32_t ranks) {
  double alone = cost_of_residues(plan);
  double cost = fmin(alone, alone / ranks + SHARED_RESIDUES_COST);
  return plan->system.exits.count && cost < cost_of_lifting(plan, false) &&
         solve_in_prime_range(&plan->solver, 0) && cost < cost_of_lifting(plan, true);
}

double cost_of_fractions(double instructions, double outputs) {
  return EXACT_INSTRUCTION_COST * instructions + EXACT_OUTPUT_COST * outputs;
}

bool residues_beat_fractions(const ResiduePlan *plan) {
  CallSizes sizes = measure_calls(&plan->system);
  return cost_of_residues(plan) < cost_of_fractions(sizes.instructions, sizes.outputs);
}
