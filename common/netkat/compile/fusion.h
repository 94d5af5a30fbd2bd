// Rewrites that bring the coins of a switch, its routing and its links together, in one arm of one case.
#pragma once

#include "common/netkat/compile/context.h"

// Turns `f; case sw=1 then p ...; case sw=1 then t ...` into `case sw=1 then (f; p; t) ...`, where flags pass
// between those statements. The span is at the top of the stack, and shrinks.
void fuse_cases(Compiler *compiler, Span *span);

// The loop with its body fused, which shows that one round's flags are dead in the next.
Program fuse_loop_body(Compiler *compiler, Program loop);

// Turns `f; p; while g do (t; f; p)` into a loop whose body starts with `f; p`, so that the flags which
// `f` draws for `t` are no part of the loop's state. NO_PROGRAM if the span holds no such shape.
Program rotate_loop(Compiler *compiler, Span span);

// The same for every loop of a program, before there is a compiler.
Program rotate_all_loops(Programs *programs, Program program);
