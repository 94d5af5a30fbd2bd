// Sequences, and the programs that are compiled as part of one: `var`, `pick` and loops.
#pragma once

#include "common/compile/context.h"

Fdd compile_sequence(Compiler *compiler, Program program, Rest rest);
