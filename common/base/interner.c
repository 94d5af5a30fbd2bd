// Open addressing with linear probing. A slot keeps the hash, so probing and growing touch no entry.
#include "common/base/interner.h"

#include <stdbool.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

typedef struct InternerSlot {
  uint32_t hash;
  uint32_t occupant; // the handle plus one; 0 in a free slot
} Slot;

// Handles stay below 2^31, so that owners can use the top bit as a tag.
#define MOST_ENTRIES (UINT32_MAX / 2)

static bool holds(const Interner *interner, uint32_t handle, const void *bytes, size_t size) {
  const Interned *entry = interner->entries.items[handle];
  return entry->size == size && memcmp(entry->bytes, bytes, size) == 0;
}

static Slot *find_slot(const Interner *interner, const void *bytes, size_t size, uint32_t hash) {
  size_t mask = interner->slot_count - 1;
  for (size_t i = hash & mask;; i = (i + 1) & mask) {
    Slot *slot = &interner->slots[i];
    if (!slot->occupant || (slot->hash == hash && holds(interner, slot->occupant - 1, bytes, size)))
      return slot;
  }
}

static void grow(Interner *interner) {
  size_t slot_count = interner->slot_count ? 2 * interner->slot_count : 64;
  Slot *slots = allocate_zeroed(slot_count, sizeof *slots);
  for (size_t old = 0; old < interner->slot_count; old++) {
    Slot slot = interner->slots[old];
    if (!slot.occupant)
      continue;
    size_t i = slot.hash & (slot_count - 1);
    while (slots[i].occupant)
      i = (i + 1) & (slot_count - 1);
    slots[i] = slot;
  }
  free(interner->slots);
  interner->slots = slots;
  interner->slot_count = slot_count;
}

static uint32_t add_entry(Interner *interner, const void *bytes, size_t size) {
  if (size > UINT32_MAX || interner->entries.count >= MOST_ENTRIES)
    memory_exhausted();
  Interned *entry = arena_allocate(&interner->arena, sizeof *entry + size + 1);
  entry->size = (uint32_t)size;
  entry->note = NO_HANDLE;
  memcpy(entry->bytes, bytes, size);
  entry->bytes[size] = '\0';
  PUSH(interner->entries, entry);
  return interner_count(interner) - 1;
}

uint32_t intern(Interner *interner, const void *bytes, size_t size) {
  if ((interner->hashed_count + 1) * 3 / 2 >= interner->slot_count)
    grow(interner);
  uint32_t hash = (uint32_t)XXH3_64bits(bytes, size);
  Slot *slot = find_slot(interner, bytes, size, hash);
  if (!slot->occupant) {
    *slot = (Slot){hash, add_entry(interner, bytes, size) + 1};
    interner->hashed_count++;
  }
  return slot->occupant - 1;
}

// An anchor that was once refused stays so, since its entries are in the hash table.
static bool make_room_for_anchor(Interner *interner, uint64_t anchor) {
  enum { ALWAYS_NEAR = 4096, NEAR_FOR_EACH_ENTRY = 8, STRIDE = 256 };
  uint64_t bound = interner->lowest_too_far ? interner->lowest_too_far : UINT64_MAX;
  if (anchor >= bound)
    return false;
  if (anchor >= ALWAYS_NEAR + NEAR_FOR_EACH_ENTRY * interner->entries.count) {
    interner->lowest_too_far = anchor;
    return false;
  }
  size_t count = anchor + STRIDE < bound ? anchor + STRIDE : bound;
  memset(RESERVE(interner->firsts, count) + interner->firsts.count, 0xff,
         (count - interner->firsts.count) * sizeof(uint32_t));
  interner->firsts.count = count;
  return true;
}

uint32_t intern_anchored(Interner *interner, uint64_t anchor, const void *bytes, size_t size) {
  if (anchor >= interner->firsts.count && !make_room_for_anchor(interner, anchor))
    return intern(interner, bytes, size);
  uint32_t *first = &interner->firsts.items[anchor];
  if (*first == NO_HANDLE)
    return *first = add_entry(interner, bytes, size);
  return holds(interner, *first, bytes, size) ? *first : intern(interner, bytes, size);
}

uint32_t interner_find(const Interner *interner, const void *bytes, size_t size) {
  if (!interner->slots)
    return NO_HANDLE;
  return find_slot(interner, bytes, size, (uint32_t)XXH3_64bits(bytes, size))->occupant - 1;
}

void interner_release(Interner *interner) {
  RELEASE(interner->entries);
  RELEASE(interner->firsts);
  free(interner->slots);
  arena_release(&interner->arena);
  *interner = (Interner){0};
}
