// Puts arguments in the place of a definition's parameters.
#pragma once

#include "common/base/error.h"
#include "common/netkat/lang/program.h"

// `budget` is the number of parts that substitutions may still visit; it bounds the work that nested
// definitions can ask for. Returns NO_PROGRAM if it runs out, or if a guard stops being a predicate.
Program substitute(Programs *programs, Program body, const Program *arguments, size_t *budget, Error *error);
