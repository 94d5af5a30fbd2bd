// The probability of each arm of one path of a draw, for one symbolic input packet.
#pragma once

#include "common/markov/chain.h"
#include "common/netkat/compile/masses.h"

// Working memory, which is reused from one call to the next.
typedef struct Passes Passes;

Passes *passes_new(Diagrams *diagrams, Precision precision);
void passes_free(Passes *passes);

// The caller releases it.
Denominators path_denominators(Passes *passes, const Timeline *timeline);

// Pushes the path's outcomes on outcome_stack, and returns NO_FIELD. If they depend on a field that `input`
// lacks, returns that field instead.
Field push_path_outcomes(Passes *passes, const Timeline *timeline, const Denominators *denominators,
                         Action input);
