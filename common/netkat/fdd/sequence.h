// Operations that combine distributions: probabilistic choice, and sequential composition.
#pragma once

#include "common/netkat/fdd/fdd.h"

// The weighted sum of the terms of term_stack from `base` on, which are popped.
Fdd fdd_mix(Diagrams *diagrams, size_t base);

// `first`, then `second`. Of the assignments of `first`, the result records those to `kept` only.
Fdd fdd_sequence(Diagrams *diagrams, Fdd first, FieldSet kept, Fdd second);
