// Predicates and `case`.
#pragma once

#include "common/compile/context.h"

Fdd compile_predicate(Compiler *compiler, const ProgramNode *node);

// Each arm, and then `rest`.
Fdd compile_case(Compiler *compiler, const ProgramNode *node, Rest rest);
