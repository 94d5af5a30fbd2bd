// Takes statements that end in a pick apart, into the paths of a draw.
#pragma once

#include "common/netkat/compile/context.h"

// `flags` are the fields that `program` writes before its last statement, which must be a pick, a case, a
// choice or a sequence.
Draw draw_of(Compiler *compiler, Program program, FieldSet flags);

// Whether the program is a case, a choice or a sequence that writes many of the flags.
bool draws_many_flags(const Compiler *compiler, Program program, FieldSet flags);

// Whether the program ends, or nearly ends, with a choice among many ways that chance alone decides.
bool chooses_widely(const Compiler *compiler, Program program);

static inline bool can_be_opened(const ProgramNode *node) {
  return node->kind == PROGRAM_CASE || node->kind == PROGRAM_CHOICE || node->kind == PROGRAM_SEQUENCE;
}
