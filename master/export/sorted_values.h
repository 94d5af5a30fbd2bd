// The values that a field takes, as a sorted array.
#pragma once

#include "common/lang/fields.h"

static inline int order_values(const void *a, const void *b) {
  return ORDER(*(const Value *)a, *(const Value *)b);
}

// Returns how many are left. There must be at least one.
static inline size_t sort_distinct_values(Value *values, size_t count) {
  qsort(values, count, sizeof *values, order_values);
  size_t kept = 1;
  for (size_t i = 1; i < count; i++)
    if (values[i] != values[kept - 1])
      values[kept++] = values[i];
  return kept;
}

// `count` if the value is absent.
static inline size_t value_rank(const Value *values, size_t count, Value value) {
  const Value *found = count ? bsearch(&value, values, count, sizeof value, order_values) : NULL;
  return found ? (size_t)(found - values) : count;
}
