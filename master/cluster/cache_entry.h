// One entry of the cache, as bytes: a header that checks itself, then a payload that the header checks.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

// A hash of everything that a result depends on.
typedef struct {
  uint64_t low, high;
} CacheKey;

CacheKey cache_key_of(const void *bytes, size_t size);

// A part of every key, so that no result is reused by another release, or as another kind of result.
CacheKey cache_key_of_kind(const char *kind);

enum { CACHE_HEADER_BYTES = 40 };

typedef struct {
  CacheKey key;
  uint32_t size; // of the payload
  uint64_t checksum;
} CacheHeader;

// Appends to `out`. The payload is below 4 GiB.
void encode_cache_entry(CacheKey key, const Bytes *payload, Bytes *out);

// False if the bytes do not start with a sound header of this version.
bool decode_cache_header(const uint8_t *bytes, size_t size, CacheHeader *header);

// False if they do not start with a whole, sound entry. The payload points into them: do not release it.
bool decode_cache_entry(const uint8_t *bytes, size_t size, CacheKey *key, Bytes *payload);
