// An exact system in the form in which it is solved modulo primes. It stands alone, so it can go to any rank.
#pragma once

#include "common/base/limbs.h"
#include "common/markov/circuit_weights.h"
#include "common/markov/components.h"

// Integer i is limbs [ends[i-1], ends[i]).
typedef struct {
  VECTOR(Limb) limbs;
  Handles ends;
} IntegerList;

static inline mpz_srcptr integer_at(const IntegerList *list, size_t index, mpz_ptr view) {
  uint32_t start = index ? list->ends.items[index - 1] : 0;
  return limbs_as_integer(view, list->limbs.items + start, list->ends.items[index] - start);
}

// A weight is an index among the fractions, and then among the outputs of the calls. The constants of a
// circuit, in its `fractions`, and the probabilities of a call are such indices too.
typedef struct {
  IntegerList numerators, denominators; // the latter are distinct
  Handles denominator_of;               // by fraction
  VECTOR(Circuit) circuits;
  Handles calls, probabilities;
  Rows rows;              // component by component, successors first; an exit is EXIT plus its side
  Handles component_ends; // in `rows`
  Handles wanted;
  Handles exits; // by side
} ResidueSystem;

// What the wanted states reach, without the exit `ignored`. `circuits` may be NULL.
ResidueSystem residue_system_of(const System *system, const CircuitWeights *circuits,
                                const Components *components, States wanted, uint32_t ignored);
void residue_system_release(ResidueSystem *system);

static inline Component residue_component(const ResidueSystem *system, size_t index) {
  return component_at(&(Components){.ends = system->component_ends}, index);
}

static inline const Circuit *called_circuit(const ResidueSystem *system, size_t call) {
  return &system->circuits.items[system->calls.items[call]];
}

// A wanted state has one for each side.
static inline size_t count_values(const ResidueSystem *system) {
  return system->wanted.count * system->exits.count;
}

size_t count_weights(const ResidueSystem *system);
