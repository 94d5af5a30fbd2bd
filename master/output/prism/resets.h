// Sets variables back to one value as they die. That changes no answer, but a model checker then does not
// tell apart states that differ only in what nobody reads.
#pragma once

#include "master/output/prism/automaton.h"

// Leaves out the resets that would make the automaton more than a constant factor larger.
void reset_dead_variables(Automaton *automaton);
