// The memory of this process: measuring it, and bounding it.
#pragma once

#include <stdint.h>

// In bytes; all 0 where /proc is missing, or the rank has no process to itself.
typedef struct {
  uint64_t resident, peak;
  uint64_t untouched; // reserved by libraries and threads, but taking no room
} Footprint;

Footprint measure_footprint(void);

// Makes allocation fail once the process's data reach this size. 0 stands for nearly all that the machine, or
// the container, has.
void limit_memory(uint64_t bytes);
void lift_memory_limit(void);

// What limit_memory() was last given.
uint64_t chosen_memory_limit(void);
// The limit that came of it, or UINT64_MAX.
uint64_t memory_limit(void);

// Calls `reserve`, which maps buffers that it will hardly touch, and does not count them against the limit.
void reserve_outside_limit(void (*reserve)(void *context), void *context);

// Set aside at the start and freed when memory runs out, so that there is room to say so.
enum { SPARE_BYTES = 1 << 20 };
