// Approximate minimum degree, by SuiteSparse's AMD.
#include "common/markov/ordering.h"

#include "common/base/tuning.h"

#if __has_include(<amd.h>)
#include <amd.h>
#else
#include <suitesparse/amd.h>
#endif

static void order_by_minimum_degree(const Pattern *pattern, Ordering *ordering) {
  size_t size = pattern->size;
  long *starts = allocate(2 * size + 1 + pattern->columns.count, sizeof *starts);
  long *pivots = starts + size + 1;
  long *columns = pivots + size;
  for (size_t i = 0; i <= size; i++)
    starts[i] = (long)pattern->starts.items[i];
  for (size_t i = 0; i < pattern->columns.count; i++)
    columns[i] = pattern->columns.items[i];
  double report[AMD_INFO];
  if (amd_l_order(pattern->size, starts, columns, pivots, NULL, report) < AMD_OK)
    memory_exhausted();
  for (size_t i = 0; i < size; i++)
    ordering->pivots[i] = (uint32_t)pivots[i];
  ordering->work = report[AMD_NMULTSUBS_LU];
  free(starts);
}

Ordering ordering_find(const Pattern *pattern) {
  Ordering ordering = {.pivots = allocate(pattern->size, sizeof(uint32_t))};
  for (uint32_t i = 0; i < pattern->size; i++)
    ordering.pivots[i] = i;
  if (pattern->size >= SMALLEST_ORDERED)
    order_by_minimum_degree(pattern, &ordering);
  return ordering;
}
