// A risk's saving, from the blames of a search over scenarios.
#pragma once

#include "common/availability/answer.h"
#include "common/availability/scenarios/loss_range.h"

// The blame and `open` are those of the mean, and `fail`, which is below 1, is the risk's probability. All
// are in the arithmetic. A negative saving counts as 0.
Interval saving_of(Arithmetic *arithmetic, const Blame *blame, Rational fail, long double open);
