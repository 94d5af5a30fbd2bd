// Hash-consing: equal byte strings get one handle. Handles count up from 0, and the stored copies
// never move. A zeroed interner is empty.
#pragma once

#include "common/base/arena.h"
#include "common/base/index_lists.h"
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
  size_t slot_count, hashed_count;
  Handles firsts;          // by anchor: the first entry that had it, or NO_HANDLE
  uint64_t lowest_too_far; // anchors from here on are only hashed; 0 while there is none
  Arena arena;
} Interner;

uint32_t intern(Interner *interner, const void *bytes, size_t size);

// Like intern(), for an interner that is given nothing any other way. The anchor is any number that equal
// strings share. Where anchors are small and seldom repeat, as the handle of a node's newest child does, this
// spares a hash and a cache miss.
uint32_t intern_anchored(Interner *interner, uint64_t anchor, const void *bytes, size_t size);

// NO_HANDLE if absent.
uint32_t interner_find(const Interner *interner, const void *bytes, size_t size);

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

// For an interner whose strings are lists of indices.
static inline IndexList interned_list(const Interner *interner, uint32_t handle) {
  return (IndexList){interned_bytes(interner, handle), interned_size(interner, handle) / sizeof(uint32_t)};
}
