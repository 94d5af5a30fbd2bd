// Solves a cyclic component in floating point, by the method that its shape makes cheapest.
#pragma once

#include "common/base/error.h"
#include "common/markov/block.h"

// Replaces each side by its solution. Fails only if UMFPACK cannot be loaded.
bool solve_block(const Block *block, Sides sides, Error *error);
