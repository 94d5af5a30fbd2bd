// `while` and `do`, solved in closed form.
#pragma once

#include "common/compile/context.h"

// The loop and then `after`. The diagram is right for the outputs of `before`, and for those only.
Rest compile_loop(Compiler *compiler, Fdd before, Program program, Rest after);
