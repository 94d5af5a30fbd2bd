// Page faults would take a third of a large run, so large runs ask for transparent huge pages.
#pragma once

#include <stddef.h>

void ask_for_huge_pages(void *block, size_t size);

// Keeps the room that the heap sets aside small beside a limit on memory, which counts it.
void fit_heap_to_limit(size_t limit);

// Takes a block that malloc has just returned, and returns it.
static inline void *with_huge_pages(void *block, size_t size) {
  enum { SMALLEST_LARGE_BLOCK = 1 << 19 };
  if (size >= SMALLEST_LARGE_BLOCK)
    ask_for_huge_pages(block, size);
  return block;
}
