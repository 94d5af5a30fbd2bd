// A map from three handles to one, for memoising. It never forgets. A zeroed memo is empty.
#pragma once

#include "common/base/interner.h"

#include <stdbool.h>

typedef struct {
  uint32_t a, b, c;
} MemoKey;

typedef struct {
  struct MemoSlot *slots;
  size_t slot_count, count;
} Memo;

// NO_HANDLE if absent.
uint32_t memo_find(const Memo *memo, MemoKey key);

// Returns `value`, which must not be NO_HANDLE.
uint32_t memo_store(Memo *memo, MemoKey key, uint32_t value);

// Uses the memo as a set of pairs, and for nothing else. False if this one was in it. Numbers that are near
// each other share a slot, which spares most cache misses.
bool memo_mark(Memo *memo, uint32_t kind, uint64_t number);

// Forgets everything, and mostly keeps the room.
void memo_clear(Memo *memo);
void memo_release(Memo *memo);
