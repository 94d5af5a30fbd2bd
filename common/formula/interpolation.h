// A polynomial from its exact values.
#pragma once

#include "common/formula/rational_function.h"

// `values[i]` is the value at (i + 1) / `parts`. Fills in a zeroed function, with the one polynomial of fewer
// than `count` terms that has them.
bool interpolate(const mpq_srcptr *values, size_t count, size_t parts, RationalFunction *function,
                 Error *error);
