// Solves a system for some of its states, by the route that suits its shape.
#pragma once

#include "common/markov/components.h"

// Both append a row for each wanted state, with its positive values in no particular order.
// `components` is what those states reach.
bool find_estimates(const System *system, const Components *components, States wanted, Rows *solution,
                    Error *error);
// Leaves out the exit `ignored`, but for the states that are sure to take it.
bool find_fractions(const System *system, const Components *components, States wanted, uint32_t ignored,
                    Rows *solution, Error *error);
// The same by residues, unless writing out the circuits' outputs looks cheaper.
Attempt find_fractions_of_circuits(const System *system, const CircuitWeights *circuits,
                                   const Components *components, States wanted, uint32_t ignored,
                                   Rows *solution, Error *error);
