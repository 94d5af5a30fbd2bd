// One entry of the cache, as bytes: a header that checks itself, then a payload that the header checks.
#pragma once

#include "common/base/vector.h"
#include "common/jobs/cache_key.h"

#include <stdbool.h>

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
