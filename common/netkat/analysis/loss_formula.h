// The loss of a network or of a program as a formula. The compiler's symbolic weights make a circuit of each
// weight of the chain, and the circuits are then run on functions of p.
#pragma once

#include "common/formula/rational_function.h"
#include "common/netkat/analysis/engine.h"

// Each fills in a zeroed function.

// The mean over the ingresses. `parameters->fail` stands for p, and is no link's own probability.
bool find_network_formula(Engine *engine, const RoutingGraph *graph, const ModelParameters *parameters,
                          RationalFunction *loss, Error *error);

// The drop of one packet, in the constant that the programs leave open. Where a run reads a field that the
// packet lacks, it names that instead.
bool find_program_formula(Engine *engine, Programs *programs, Program program, Bindings packet,
                          RationalFunction *drop, Field *lacking, Error *error);

// A value of that constant, between 0 and 1, at which a probability of the programs is none; or NO_RATIONAL.
// It tries only a few.
Rational find_invalid_value(Programs *programs);
