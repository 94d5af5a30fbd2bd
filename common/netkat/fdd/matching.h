// Lists of guarded rules, as in a `case`.
#pragma once

#include "common/netkat/fdd/fdd.h"

// The body of the first rule that applies. The rules are those of rule_stack from `base` on, and are
// popped. Neighbours that need particular values of one field cost one sort together, and any other
// long list is halved.
Fdd fdd_first_match(Diagrams *diagrams, size_t base, Fdd otherwise);
