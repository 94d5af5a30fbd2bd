// UMFPACK's factors, refined until the error of every entry of a solution is proved to be below its last bit.
#pragma once

#include "common/base/error.h"
#include "common/markov/block.h"

// Replaces sides by their solutions, up to the first with no such proof, and counts them in `solved`.
// Fails only if UMFPACK cannot be loaded.
bool solve_by_refinement(const Block *block, const uint32_t *pivots, Sides sides, size_t *solved,
                         Error *error);
