// Whether a program's diagram would multiply the values of its fields. `a<-b; b<-c`, written as two cases of
// 200 arms each, has a diagram of 40,000 leaves, of which one packet needs one.
#pragma once

#include "common/netkat/compile/context.h"

// Whether the diagram may have more leaves than `most`, and far more than the program has nodes. For a
// program with expressions, the first is enough.
bool multiplies_values(Compiler *compiler, Program program, uint32_t most);
