// A hash of everything that a result depends on.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t low, high;
} CacheKey;

CacheKey cache_key_of(const void *bytes, size_t size);

static inline bool is_same_key(CacheKey a, CacheKey b) { return a.low == b.low && a.high == b.high; }
