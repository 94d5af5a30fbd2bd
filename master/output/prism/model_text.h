// Prints the reachable part of an automaton as a PRISM module with a program counter.
#pragma once

#include "master/output/prism/automaton.h"
#include "master/output/prism/variables.h"

// Fails, with nothing written, on a probability that PRISM cannot read.
bool write_model_text(const Automaton *automaton, Variables *variables, FILE *out, Error *error);
