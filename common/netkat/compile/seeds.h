// A loop is solved only for the packets that can reach it. After `(sw=1 or sw=2); pt<-0`, those are the two
// seeds {sw=1, pt=0} and {sw=2, pt=0}: partial packets, whose other fields may hold anything.
#pragma once

#include "common/netkat/compile/context.h"

// Distinct partial packets on `fields`, such that every output of `before` agrees with one of them.
// The caller releases them.
Handles seeds_after(Compiler *compiler, Fdd before, FieldSet fields);

// A program that does as `statement` on the outputs of `before`, and tells the loops inside it which
// packets those are.
Program with_known_inputs(Compiler *compiler, Fdd before, Program statement);
