// `pick`, together with the statements that draw the flags which its guards test.
#pragma once

#include "common/compile/context.h"

typedef struct Picks Picks;

Picks *picks_new(void);
void picks_free(Picks *picks);

// If the last statement of the span holds a pick or a wide choice, takes it, and those before it that draw
// the flags, off the span and puts them in front of `rest`. Returns false, having done nothing, if the
// statement is no pick itself and is better compiled alone.
bool take_pick(Compiler *compiler, Span *span, Rest *rest);
