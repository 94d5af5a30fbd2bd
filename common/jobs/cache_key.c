#include "common/jobs/cache_key.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

CacheKey cache_key_of(const void *bytes, size_t size) {
  XXH128_hash_t hash = XXH3_128bits(bytes, size);
  return (CacheKey){hash.low64, hash.high64};
}
