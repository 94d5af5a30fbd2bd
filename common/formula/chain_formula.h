// The loss of a chain whose weights depend on p, as a formula. docs/formulas.md has the method.
#pragma once

#include "common/formula/function_table.h"
#include "common/markov/system.h"

// The weights of `chain` and of `start`, a distribution over its states, are Functions. Fills in a zeroed
// function.
bool find_loss_formula(FunctionTable *table, const Rows *chain, Row start, const Runner *runner,
                       RationalFunction *loss, Error *error);
