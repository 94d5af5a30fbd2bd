// Solves a system in exact arithmetic.
#pragma once

#include "common/markov/components.h"

// Appends a row for each wanted state: its positive values. The system must have one solution.
void solve_exactly(const System *system, const Components *components, States wanted, Rows *solution);
