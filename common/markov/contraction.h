// Shrinks a system exactly, by eliminating the unwanted states that have few neighbours.
#pragma once

#include "common/markov/system.h"

// States keep their numbers; an eliminated one has an empty row, and no row names it. The weights that
// arise are added to their rationals, which should be a table that can be thrown away.
void contract(Weights *weights, Rows *rows, size_t exit_count, States wanted);
