// Open addressing with linear probing. A slot keeps the hash, so probing and growing touch no entry.
#include "common/base/interner.h"

#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

typedef struct InternerSlot {
  uint32_t hash;
  uint32_t occupant; // the handle plus one; 0 in a free slot
} Slot;

// Handles stay below 2^31, so that owners can use the top bit as a tag.
#define MOST_ENTRIES (UINT32_MAX / 2)

static Slot *find_slot(const Interner *interner, const void *bytes, size_t size, uint32_t hash) {
  size_t mask = interner->slot_count - 1;
  for (size_t i = hash & mask;; i = (i + 1) & mask) {
    Slot *slot = &interner->slots[i];
    if (!slot->occupant)
      return slot;
    if (slot->hash != hash)
      continue;
    const Interned *entry = interner->entries.items[slot->occupant - 1];
    if (entry->size == size && memcmp(entry->bytes, bytes, size) == 0)
      return slot;
  }
}

void interner_expect(Interner *interner, size_t more) {
  RESERVE(interner->entries, interner->entries.count + more);
  size_t needed = (interner->entries.count + more) * 3 / 2 + 1;
  if (needed <= interner->slot_count)
    return;
  size_t slot_count = 64;
  while (slot_count < needed)
    slot_count *= 2;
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

uint32_t intern(Interner *interner, const void *bytes, size_t size) {
  if ((interner->entries.count + 1) * 3 / 2 >= interner->slot_count)
    interner_expect(interner, 1);
  uint32_t hash = (uint32_t)XXH3_64bits(bytes, size);
  Slot *slot = find_slot(interner, bytes, size, hash);
  if (!slot->occupant) {
    if (size > UINT32_MAX || interner->entries.count >= MOST_ENTRIES)
      memory_exhausted();
    Interned *entry = arena_allocate(&interner->arena, sizeof *entry + size + 1);
    entry->size = (uint32_t)size;
    entry->note = NO_HANDLE;
    memcpy(entry->bytes, bytes, size);
    entry->bytes[size] = '\0';
    PUSH(interner->entries, entry);
    *slot = (Slot){hash, interner_count(interner)};
  }
  return slot->occupant - 1;
}

uint32_t interner_find(const Interner *interner, const void *bytes, size_t size) {
  if (!interner->slots)
    return NO_HANDLE;
  return find_slot(interner, bytes, size, (uint32_t)XXH3_64bits(bytes, size))->occupant - 1;
}

void interner_release(Interner *interner) {
  RELEASE(interner->entries);
  free(interner->slots);
  arena_release(&interner->arena);
  *interner = (Interner){0};
}
