// The mean unavailability as a polynomial in p. It is linear in each risk's probability, so its degree is at
// most the number of risks that p stands for, and that many exact answers and one more prove it.
#pragma once

#include "common/availability/answer.h"
#include "common/formula/rational_function.h"
#include "common/jobs/job_kind.h"

enum { MOST_OPEN_RISKS = 4000 };

// The risks whose probability is `open` fail with p. `rationals` is the topology's table, which gets the
// points that are tried. Fills in a zeroed function.
bool find_unavailability_formula(const AvailabilityQuestion *question, Rational open, Rationals *rationals,
                                 const Runner *runner, RationalFunction *unavailability, Error *error);
