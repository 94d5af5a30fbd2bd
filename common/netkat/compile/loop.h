// `while` and `do`, solved in closed form.
#pragma once

#include "common/netkat/compile/context.h"

// The loop `program`, and then `after`. The result is right for the outputs of `before`, and for those only.
Rest solve_loop(Compiler *compiler, Fdd before, Program program, Rest after);
