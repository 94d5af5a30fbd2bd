// Remembers the handles of recent short texts, in front of an interner. A file repeats a few thousand names
// and numbers, and a hit reads one cache line where the interner reads three.
#pragma once

#include "common/base/interner.h"

#include <string.h>

// Two loads, which may overlap, cover a short text without reading past it.
typedef struct {
  uint64_t head;
  uint32_t tail;
  uint32_t length_and_handle; // 0 in a free slot
} CachedText;

// A zeroed cache is empty. Free `slots` to release it.
typedef struct {
  CachedText *slots;
} TextCache;

// The cache takes 256 KiB, which fits the second level of a processor's own.
enum { LONGEST_CACHED_TEXT = 12, TEXT_LENGTH_BITS = 4, TEXT_CACHE_BITS = 14 };

static inline CachedText pack_text(const char *text, size_t length) {
  uint64_t head;
  uint32_t tail;
  if (length >= sizeof head) {
    memcpy(&head, text, sizeof head);
  } else if (length >= sizeof tail) {
    memcpy(&tail, text, sizeof tail);
    head = tail;
  } else {
    const uint8_t *bytes = (const uint8_t *)text;
    return (CachedText){bytes[0] | (uint64_t)bytes[length / 2] << 8, bytes[length - 1], (uint32_t)length};
  }
  memcpy(&tail, text + length - sizeof tail, sizeof tail);
  return (CachedText){head, tail, (uint32_t)length};
}

static inline CachedText *slot_of_text(const TextCache *cache, CachedText key) {
  return &cache->slots[(key.head ^ (uint64_t)key.tail << 29) * 0x9E3779B97F4A7C15U >> (64 - TEXT_CACHE_BITS)];
}

// NO_HANDLE if the text is not remembered.
static inline uint32_t recall_text(const TextCache *cache, const char *text, size_t length) {
  if (length - 1 >= LONGEST_CACHED_TEXT || !cache->slots)
    return NO_HANDLE;
  CachedText key = pack_text(text, length);
  const CachedText *slot = slot_of_text(cache, key);
  bool is_same = slot->head == key.head && slot->tail == key.tail &&
                 slot->length_and_handle % (1U << TEXT_LENGTH_BITS) == length;
  return is_same ? slot->length_and_handle >> TEXT_LENGTH_BITS : NO_HANDLE;
}

// Returns `handle`.
static inline uint32_t remember_text(TextCache *cache, const char *text, size_t length, uint32_t handle) {
  if (length - 1 >= LONGEST_CACHED_TEXT || handle > UINT32_MAX >> TEXT_LENGTH_BITS)
    return handle;
  if (!cache->slots)
    cache->slots = allocate_zeroed(1 << TEXT_CACHE_BITS, sizeof *cache->slots);
  CachedText key = pack_text(text, length);
  key.length_and_handle |= handle << TEXT_LENGTH_BITS;
  *slot_of_text(cache, key) = key;
  return handle;
}
