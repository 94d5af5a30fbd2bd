// The order on programs, decided factor by factor wherever that settles it.
#pragma once

#include "common/netkat/analysis/factors.h"
#include "common/netkat/fdd/comparison.h"

bool compare_by_factors(Compiler *compiler, Programs *programs, Factor sides, FieldSet observed,
                        Comparison *comparison, Error *error);
