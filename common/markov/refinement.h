// UMFPACK's factors, refined until the error of every entry of a solution is proved to be below its last bit.
#pragma once

#include "common/base/error.h"
#include "common/markov/block.h"
#include "common/markov/kept_factors.h"

bool are_factors_of(const KeptFactors *factors, const Block *block);

// Replaces sides by their solutions, up to the first with no such proof, and counts them in `solved`.
// New factors take the place of `factors`, unless `pivots` is NULL. Fails only if UMFPACK cannot be loaded.
bool solve_by_refinement(const Block *block, const uint32_t *pivots, KeptFactors *factors, Sides sides,
                         size_t *solved, Error *error);
