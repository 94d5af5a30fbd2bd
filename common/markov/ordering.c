// Approximate minimum degree, by SuiteSparse's AMD.
#include "common/markov/ordering.h"

#if __has_include(<amd.h>)
#include <amd.h>
#else
#include <suitesparse/amd.h>
#endif

Ordering ordering_find(const Pattern *pattern) {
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
  Ordering ordering = {allocate(size, sizeof(uint32_t)), report[AMD_NMULTSUBS_LU]};
  for (size_t i = 0; i < size; i++)
    ordering.pivots[i] = (uint32_t)pivots[i];
  free(starts);
  return ordering;
}
