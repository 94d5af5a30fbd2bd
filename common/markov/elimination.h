// Gaussian elimination without subtraction (Grassmann, Taksar and Heyman). Its relative error, in every
// entry of a solution, does not depend on the matrix's condition.
#pragma once

#include "common/markov/block.h"

// Replaces each side by its solution.
void solve_by_elimination(const Block *block, const uint32_t *pivots, Sides sides);
