// The value of an expression, in fractions throughout and with none of the compiler's shortcuts.
#pragma once

#include "common/netkat/lang/expression.h"

// `packet` has a value for each field. Initialises `value`.
void evaluate_plainly(const Expressions *table, Expression expression, const Value *packet, mpq_t value);
