// Rewrites of a sequence that keep its diagram, or the way to it, from growing faster than the program.
#pragma once

#include "common/netkat/compile/context.h"

// The span is at the top of the stack, and may shrink.
//
// After the test `a=1`, later tests of `a` are decided. `pnk run` puts its packet in front as such tests, so
// it compiles only what that packet meets. Then runs of overriding `if`s become cases: see overrides.h.
void simplify_statements(Compiler *compiler, Span *span);
