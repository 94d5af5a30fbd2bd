// Appends a run's entries to the cache. It starts a new file whenever one has a sixteenth of the cache's
// limit, since eviction takes whole files. See cache.h for the functions.
#pragma once

#include "common/base/error.h"
#include "master/cluster/cache_entry.h"

typedef struct {
  const char *folder;
  uint64_t most_bytes;
  Bytes unwritten;
  char *path; // of the open file, or NULL
  int file;
  uint64_t written; // to that file
  int fault;        // the errno that ended all writing, or 0
  bool has_reported;
} CacheWriter;

// Borrows the folder's name.
CacheWriter cache_writer_new(const char *folder, uint64_t most_bytes);
void cache_writer_release(CacheWriter *writer);

void cache_writer_add(CacheWriter *writer, CacheKey key, const Bytes *payload);
bool cache_writer_flush(CacheWriter *writer, Error *error);
bool cache_writer_finish(CacheWriter *writer, Error *error);
