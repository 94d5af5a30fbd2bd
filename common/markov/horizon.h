// The distribution of a run's steps, found by moving the start's mass forward one step at a time.
#pragma once

#include "common/markov/components.h"

// Appends the probability of success within 1, 2, ... `horizon` steps. `components` leaves out the
// certain states, and is what `start` reaches.
void find_success_within(const Chain *chain, Precision precision, const Components *components, Row start,
                         size_t horizon, Handles *within);
