#pragma once

#include "common/netkat/lang/program.h"

// The facts of a new node, from those of its parts.
ProgramFacts gather_facts(const Programs *programs, const ProgramNode *node);
