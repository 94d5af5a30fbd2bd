// 1/x as a short sum of exponentials, w1 exp(-r1 x) + w2 exp(-r2 x) + ..., with positive weights and rates.
// That turns the reciprocal of a sum of shares into sums of products, with one factor for each share.
#pragma once

#include "common/base/vector.h"

typedef struct {
  long double weight, rate;
} Exponential;

typedef VECTOR(Exponential) Exponentials;

// Replaces the terms. For x from `least` to `most`, the relative error is below RECIPROCAL_ERROR. There are
// 31 terms, and 9 more for each factor of 10 between the two.
void expand_reciprocal(long double least, long double most, Exponentials *terms);
#define RECIPROCAL_ERROR 1e-15L

// exp(-rate x), or 0 where the term no longer counts.
long double decay_of(Exponential term, long double x);
