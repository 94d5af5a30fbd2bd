// Delays each step of a path until something needs it. A guard that tests two flags, or a statement that
// counts them afterwards, would otherwise keep every flag alive at once.
#pragma once

#include "common/netkat/compile/context.h"

// `programs` holds a path's steps, and then its guards. Permutes the first `step_count` of them, and keeps
// their meaning. Takes quadratic time.
void delay_steps(Compiler *compiler, Program *programs, size_t step_count, size_t count);
