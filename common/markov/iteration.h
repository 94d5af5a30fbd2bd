// Gauss-Seidel iterations with a proved error bound, for dense components whose runs soon leave or mix.
#pragma once

#include "common/markov/block.h"

// Replaces sides by their solutions, up to the first that needs more iterations. Returns their number.
size_t solve_by_iteration(const Block *block, Sides sides, size_t most_iterations);
