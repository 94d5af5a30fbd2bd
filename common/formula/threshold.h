// Where a formula first reaches a level.
#pragma once

#include "common/formula/rational_function.h"

// Sets `least` to the least p from 0 to 1 at which the function is at least `level`, within a relative 2^-56,
// or to -1 if there is none. The function need not rise, and may only touch the level.
bool find_threshold(const RationalFunction *function, mpq_srcptr level, mpq_ptr least, Error *error);
