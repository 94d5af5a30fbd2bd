// A Krylov method with a proved error bound, for components that fill in and whose runs are long, such as
// queues in a row.
#pragma once

#include "common/markov/block.h"

// Replaces sides by their solutions, up to the first with no proof within the iterations, which all sides
// share. Returns their number.
size_t solve_by_krylov(const Block *block, Sides sides, size_t most_iterations);
