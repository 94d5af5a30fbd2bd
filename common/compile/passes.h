// The probability of each arm of one route, for one symbolic input packet.
#pragma once

#include "common/compile/schedule.h"

// Working memory, which is reused from one call to the next.
typedef struct Passes Passes;

Passes *passes_new(Diagrams *diagrams);
void passes_free(Passes *passes);

// Pushes the route's outcomes on outcome_stack, adds their total to `reached`, and returns NO_FIELD. If they
// depend on a field that `input` lacks, returns that field instead.
Field push_route_outcomes(Passes *passes, const Schedule *schedule, Action input, mpq_ptr reached);
