// The memory of this process: measuring it, and bounding it.
#pragma once

#include <stdint.h>

// In bytes; all 0 where /proc is missing.
typedef struct {
  uint64_t resident, peak;
  uint64_t untouched; // reserved by libraries and threads, but taking no room
} Footprint;

Footprint measure_footprint(void);

// Makes allocation fail once the process's data reach this size. 0 lifts the limit.
void limit_memory(uint64_t bytes);

// What to tell the user when allocation has failed under that limit. The caller frees it.
char *describe_exhaustion(uint64_t limit);

// Set aside at the start and freed when memory runs out, so that there is room to say so.
enum { SPARE_BYTES = 1 << 20 };

// Makes room for recursion on the most deeply nested program.
void deepen_stack(void);
