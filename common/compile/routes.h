// Takes statements that end in a pick apart, into a draw and a continuation for each of its arms.
#pragma once

#include "common/compile/kernel.h"

typedef struct {
  Draw draw;
  Handles continuations; // by arm
} Routing;

// `flags` are the fields that `program` writes before its last statement, which must be a pick, a case, a
// choice or a sequence.
Routing routing_of(Compiler *compiler, Program program, FieldSet flags);
void routing_release(Routing *routing);

// Whether the program is a case, a choice or a sequence that writes many of the flags.
bool draws_many_flags(const Compiler *compiler, Program program, FieldSet flags);

// Whether the program ends, or nearly ends, with a choice among many ways that chance alone decides.
bool chooses_widely(const Compiler *compiler, Program program);

static inline bool can_be_opened(const ProgramNode *node) {
  return node->kind == PROGRAM_CASE || node->kind == PROGRAM_CHOICE || node->kind == PROGRAM_SEQUENCE;
}
