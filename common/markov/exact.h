// Solves a system in exact arithmetic.
#pragma once

#include "common/markov/system.h"

// Appends a row for each wanted state: its positive values. The system must have one solution.
void solve_exactly(const System *system, States wanted, Rows *solution);
