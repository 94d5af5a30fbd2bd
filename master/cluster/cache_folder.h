// The files in a cache's folder. Files of other names are never read or deleted.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>
#include <time.h>

#define CACHE_SUFFIX ".pnkcache"

typedef struct {
  char *path;
  uint64_t size;
  struct timespec last_use;
} CacheFile;

typedef VECTOR(CacheFile) CacheFiles;

// Makes the folder and those above it. Returns an errno, or 0.
int make_folders(const char *folder);

bool means_full_disk(int cause);

// On failure, errno says why.
bool list_cache_files(const char *folder, CacheFiles *files);
void cache_files_release(CacheFiles *files);

// Deletes the least recently used files until the rest take at most this much.
void evict_cache_files(const char *folder, uint64_t most_bytes);
