#include "master/cluster/cache_entry.h"

#include <endian.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#define MAGIC "\x89PNK"
enum { CACHE_VERSION = 1 };

// Little-endian.
typedef struct {
  char magic[4];
  uint32_t version;
  uint64_t key_low, key_high, checksum;
  uint32_t size, header_checksum;
} StoredHeader;

_Static_assert(sizeof(StoredHeader) == CACHE_HEADER_BYTES, "docs/formats.md gives the layout");

static uint32_t checksum_of(const StoredHeader *header) {
  return htole32((uint32_t)XXH3_64bits(header, offsetof(StoredHeader, header_checksum)));
}

void encode_cache_entry(CacheKey key, const Bytes *payload, Bytes *out) {
  StoredHeader header = {.magic = MAGIC,
                         .version = htole32(CACHE_VERSION),
                         .key_low = htole64(key.low),
                         .key_high = htole64(key.high),
                         .checksum = htole64(XXH3_64bits(payload->items, payload->count)),
                         .size = htole32((uint32_t)payload->count)};
  header.header_checksum = checksum_of(&header);
  bytes_append(out, &header, sizeof header);
  bytes_append(out, payload->items, payload->count);
}

bool decode_cache_header(const uint8_t *bytes, size_t size, CacheHeader *header) {
  StoredHeader stored;
  if (size < sizeof stored || memcmp(bytes, MAGIC, sizeof stored.magic) != 0)
    return false;
  memcpy(&stored, bytes, sizeof stored);
  *header = (CacheHeader){
      {le64toh(stored.key_low), le64toh(stored.key_high)}, le32toh(stored.size), le64toh(stored.checksum)};
  return le32toh(stored.version) == CACHE_VERSION && stored.header_checksum == checksum_of(&stored);
}

bool decode_cache_entry(const uint8_t *bytes, size_t size, CacheKey *key, Bytes *payload) {
  CacheHeader header;
  if (!decode_cache_header(bytes, size, &header) || header.size > size - CACHE_HEADER_BYTES)
    return false;
  *key = header.key;
  *payload = (Bytes){(uint8_t *)bytes + CACHE_HEADER_BYTES, header.size, 0};
  return XXH3_64bits(payload->items, payload->count) == header.checksum;
}
