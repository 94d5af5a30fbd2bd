// Sequences as flat lists of statements, on the compiler's stack.
#pragma once

#include "common/netkat/compile/context.h"

// Pushes the statements of `program`. A `var` whose field is dead after it, given that `live` matters after
// the program, becomes an assignment followed by its body. The caller pops them.
Span push_statements(Compiler *compiler, Program program, FieldSet live);

// Item i holds the fields that matter before statement i of the span; one more item follows the last.
// The caller frees them.
FieldSet *liveness_along(Compiler *compiler, Span span, FieldSet live_after);

static inline Program statement_at(const Compiler *compiler, size_t index) {
  return compiler->statements.items[index];
}

static inline Program span_as_program(Compiler *compiler, Span span) {
  return program_sequence(compiler->programs, RESERVE(compiler->statements, 1) + span.from,
                          span.to - span.from);
}

// Puts one statement in the place of a region of the span, which is at the top of the stack.
void replace_statements(Compiler *compiler, Span *span, Span region, Program statement);
