// Forecasts that choose among the exact methods. They come from counts, and never from the clock.
#pragma once

#include "common/markov/residues.h"

// A quick look, which spares small and acyclic systems a plan.
bool may_need_residues(const System *system, const Components *components);

// For a plan without circuits. It may solve modulo one prime, to see which states are alike.
bool residues_beat_lifting(ResiduePlan *plan, uint32_t ranks);

// Against writing out the circuits' outputs as fractions.
bool residues_beat_fractions(const ResiduePlan *plan);

// In nanoseconds, for so many instructions and outputs.
double cost_of_fractions(double instructions, double outputs);
