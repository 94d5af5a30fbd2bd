// Remembers the handles of recent short texts, in front of an interner. A file repeats a few thousand names
// and numbers, and a hit reads one cache line where the interner reads three.
#pragma once

#include "common/base/interner.h"

#include <string.h>

typedef struct {
  uint64_t head;
  uint32_t tail;
  uint32_t length : 4, handle : 28; // a length of 0 marks a free slot
} CachedText;

// A zeroed cache is empty. Free `slots` to release it.
typedef struct {
  CachedText *slots;
} TextCache;

// The cache takes 256 KiB, which fits the second level of a processor's own.
enum { LONGEST_CACHED_TEXT = 12, TEXT_CACHE_BITS = 14 };

// Loads that may overlap cover the text without reading past it.
static inline CachedText pack_text(const char *text, size_t length) {
  CachedText key = {.length = length & 15};
  if (length >= sizeof key.head) {
    memcpy(&key.head, text, sizeof key.head);
  } else if (length >= sizeof key.tail) {
    memcpy(&key.tail, text, sizeof key.tail);
    key.head = key.tail;
  } else {
    const uint8_t *bytes = (const uint8_t *)text;
    key.head = bytes[0] | (uint64_t)bytes[length / 2] << 8 | (uint64_t)bytes[length - 1] << 16;
    return key;
  }
  memcpy(&key.tail, text + length - sizeof key.tail, sizeof key.tail);
  return key;
}

static inline uint32_t intern_cached(Interner *interner, TextCache *cache, const char *text, size_t length) {
  if (!length || length > LONGEST_CACHED_TEXT)
    return intern(interner, text, length);
  if (!cache->slots)
    cache->slots = allocate_zeroed(1 << TEXT_CACHE_BITS, sizeof *cache->slots);
  CachedText key = pack_text(text, length);
  uint64_t hash = (key.head ^ (uint64_t)key.tail << 29) * 0x9E3779B97F4A7C15U;
  CachedText *slot = &cache->slots[hash >> (64 - TEXT_CACHE_BITS)];
  if (slot->head == key.head && slot->tail == key.tail && slot->length == key.length)
    return slot->handle;
  uint32_t handle = intern(interner, text, length);
  key.handle = handle & 0xFFFFFFF;
  *slot = key.handle == handle ? key : *slot;
  return handle;
}
