// Numbers some of a table's handles from 0, in the order in which they are added. Clearing costs only
// as much as was added, so one numbering serves many small messages. A zeroed one is empty.
#pragma once

#include "common/base/interner.h"

#include <string.h>

typedef struct {
  Handles members;    // by number
  Handles successors; // by handle: its number plus one, or 0
} Numbering;

// NO_HANDLE if absent.
static inline uint32_t number_of(const Numbering *numbering, uint32_t handle) {
  return handle < numbering->successors.count ? numbering->successors.items[handle] - 1 : NO_HANDLE;
}

static inline uint32_t numbering_add(Numbering *numbering, uint32_t handle) {
  Handles *successors = &numbering->successors;
  if (handle >= successors->count) {
    RESERVE(*successors, (size_t)handle + 1);
    memset(successors->items + successors->count, 0,
           (successors->capacity - successors->count) * sizeof handle);
    successors->count = successors->capacity;
  }
  PUSH(numbering->members, handle);
  successors->items[handle] = (uint32_t)numbering->members.count;
  return successors->items[handle] - 1;
}

static inline void numbering_clear(Numbering *numbering) {
  while (numbering->members.count)
    numbering->successors.items[POP(numbering->members)] = 0;
}

static inline void numbering_release(Numbering *numbering) {
  RELEASE(numbering->members);
  RELEASE(numbering->successors);
}
