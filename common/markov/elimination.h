// Gaussian elimination without subtraction (Grassmann, Taksar and Heyman). Its relative error, in every
// entry of a solution, does not depend on the matrix's condition.
#pragma once

#include "common/markov/block.h"

// `sides` holds `count` right-hand sides, one after another; each is replaced by its solution.
void solve_by_elimination(const Block *block, const Fill *fill, Real *sides, size_t count);
