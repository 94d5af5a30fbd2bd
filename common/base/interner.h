// Hash-consing: equal byte strings get one handle. Handles count up from 0, and the stored copies
// never move. A zeroed interner is empty.
#pragma once

#include "common/base/arena.h"
#include "common/base/vector.h"

#define NO_HANDLE UINT32_MAX

typedef struct {
  uint32_t size;
  uint32_t note; // free for the owner's use; starts as NO_HANDLE
  char bytes[];  // aligned to 8, and followed by a NUL
} Interned;

typedef struct {
  VECTOR(Interned *) entries;
  struct InternerSlot *slots;
  size_t slot_count;
  Arena arena;
} Interner;

uint32_t intern(Interner *interner, const void *bytes, size_t size);

// NO_HANDLE if absent.
uint32_t interner_find(const Interner *interner, const void *bytes, size_t size);

// Makes room for this many more entries at once, which spares the rehashing.
void interner_expect(Interner *interner, size_t more);

void interner_release(Interner *interner);

static inline uint32_t interner_count(const Interner *interner) { return (uint32_t)interner->entries.count; }

static inline const void *interned_bytes(const Interner *interner, uint32_t handle) {
  return interner->entries.items[handle]->bytes;
}

static inline size_t interned_size(const Interner *interner, uint32_t handle) {
  return interner->entries.items[handle]->size;
}

static inline uint32_t *interned_note(const Interner *interner, uint32_t handle) {
  return &interner->entries.items[handle]->note;
}
