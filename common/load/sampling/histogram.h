// How much weight each value has. Its size goes with the distinct values, which are few at six digits.
#pragma once

#include "common/load/sampling/scenario_router.h"

typedef struct {
  ShortDouble value;
  long double weight;   // whole weights add up to the same in any order
  long double at_least; // the weight of this value and all above it, once the histogram is sorted
} Bar;

// Zeroed, it is empty.
typedef struct {
  VECTOR(Bar) bars;
  Memo places;
} Histogram;

void histogram_add(Histogram *histogram, ShortDouble value, long double weight);

// By rising value. Nothing may be added afterwards.
void histogram_sort(Histogram *histogram);

// The histogram must be sorted.
long double weight_above(const Histogram *histogram, ShortDouble value);

void histogram_release(Histogram *histogram);
