// Finds arms of a `case` that exclude each other, so that their guards need not deny the earlier ones.
#pragma once

#include "common/netkat/lang/program.h"

// The end of a run of arms that starts at `first`, and in which no two guards can both hold, because
// they require different values of the same fields. The run has at least one arm.
size_t end_of_disjoint_arms(Programs *programs, const ProgramNode *node, size_t first);
