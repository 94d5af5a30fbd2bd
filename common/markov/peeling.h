// Solves a thin component, such as a backbone's, by eliminating one state of few neighbours after another.
// For those, finding an order and the fill beforehand would cost more than the arithmetic.
#pragma once

#include "common/markov/block.h"

// Replaces each side by its solution. Returns false, having changed nothing, if it meets a state with too
// many neighbours, or if the block is transposed.
bool solve_by_peeling(const Block *block, Sides sides);
