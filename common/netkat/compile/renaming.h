// Gives each `var` a hidden field of its own, so that it becomes a plain assignment and nothing has to be
// restored after it.
#pragma once

#include "common/netkat/lang/program.h"

// NO_PROGRAM if the table of fields is full.
Program without_vars(Programs *programs, Program program);
