// Solves a cyclic component in floating point, by the method that its shape makes cheapest.
#pragma once

#include "common/base/error.h"
#include "common/markov/block.h"
#include "common/markov/kept_factors.h"

// Replaces each side by its solution. Fails only if UMFPACK cannot be loaded.
bool solve_block(const Block *block, KeptFactors *factors, Sides sides, Error *error);
