#include "common/base/memo.h"

#include <string.h>

typedef struct MemoSlot {
  MemoKey key;
  uint32_t occupant; // the value plus one; 0 in a free slot
} Slot;

static Slot *find_slot(const Memo *memo, MemoKey key) {
  uint64_t hash = ((uint64_t)key.a << 32 | key.b) * 0x9e3779b97f4a7c15U;
  hash = (hash ^ hash >> 32 ^ key.c) * 0xd6e8feb86659fd93U;
  size_t mask = memo->slot_count - 1;
  for (size_t i = hash >> 32 & mask;; i = (i + 1) & mask) {
    Slot *slot = &memo->slots[i];
    if (!slot->occupant || (slot->key.a == key.a && slot->key.b == key.b && slot->key.c == key.c))
      return slot;
  }
}

static void grow(Memo *memo) {
  Memo old = *memo;
  memo->slot_count = old.slot_count ? 2 * old.slot_count : 64;
  memo->slots = allocate_zeroed(memo->slot_count, sizeof(Slot));
  for (size_t i = 0; i < old.slot_count; i++)
    if (old.slots[i].occupant)
      *find_slot(memo, old.slots[i].key) = old.slots[i];
  free(old.slots);
}

uint32_t memo_find(const Memo *memo, MemoKey key) {
  return memo->slots ? find_slot(memo, key)->occupant - 1 : NO_HANDLE;
}

uint32_t memo_store(Memo *memo, MemoKey key, uint32_t value) {
  if (memo->count * 3 >= memo->slot_count * 2)
    grow(memo);
  Slot *slot = find_slot(memo, key);
  memo->count += !slot->occupant;
  *slot = (Slot){key, value + 1};
  return value;
}

bool memo_mark(Memo *memo, uint32_t kind, uint64_t number) {
  enum { MARKS_IN_A_SLOT = 31 }; // all 32 would be NO_HANDLE
  uint64_t group = number / MARKS_IN_A_SLOT;
  MemoKey key = {kind, (uint32_t)group, (uint32_t)(group >> 32)};
  uint32_t known = memo_find(memo, key), own = 1U << number % MARKS_IN_A_SLOT;
  if (known != NO_HANDLE && known & own)
    return false;
  memo_store(memo, key, known == NO_HANDLE ? own : known | own);
  return true;
}

void memo_clear(Memo *memo) {
  // Room from one large use must not make every small one slow.
  enum { MOST_SLOTS_FOR_AN_ENTRY = 64, SLOTS_ALWAYS_KEPT = 4096 };
  if (memo->slot_count > SLOTS_ALWAYS_KEPT + MOST_SLOTS_FOR_AN_ENTRY * memo->count)
    memo_release(memo);
  if (memo->count)
    memset(memo->slots, 0, memo->slot_count * sizeof(Slot));
  memo->count = 0;
}

void memo_release(Memo *memo) {
  free(memo->slots);
  *memo = (Memo){0};
}
