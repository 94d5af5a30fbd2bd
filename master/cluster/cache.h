// Results that outlive a run. Each run appends to files of its own and reads those of all others, so runs
// share a folder without locks, and a million jobs do not become a million files. When the folder outgrows
// its limit, the files that were least recently written or read from are deleted.
#pragma once

#include "common/base/error.h"
#include "master/cluster/cache_entry.h"

typedef struct Cache Cache;

// Makes the folder if need be, and indexes the entries that are there now. Returns NULL on error.
Cache *cache_open(const char *folder, uint64_t most_bytes, Error *error);
void cache_close(Cache *cache);

// False if no sound entry has the key. The payload is lent until the next call.
bool cache_find(Cache *cache, CacheKey key, Bytes *payload);

// The entry reaches the disk with the next flush.
void cache_add(Cache *cache, CacheKey key, const Bytes *payload);

// These fail at most once between them: from then on, nothing more is kept.
bool cache_flush(Cache *cache, Error *error);
// Flushes, closes the file being written, and brings the folder within its limit.
bool cache_finish(Cache *cache, Error *error);
