#include "master/cluster/cache.h"

#include "common/base/interner.h"
#include "master/cluster/cache_folder.h"
#include "master/cluster/cache_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WINDOW_BYTES = 1 << 14 };

typedef struct {
  uint32_t file, size; // the size includes the header
  uint64_t offset;
  uint32_t twin; // another place with the same key, or NO_HANDLE
} Place;

struct Cache {
  char *folder;
  CacheFiles files;
  Interner keys; // the note of each is one of its places
  VECTOR(Place) places;
  // The one file that is open for reading, and the part of it that was read last.
  uint32_t open_file;
  int reading;
  uint64_t window_offset;
  Bytes window;
  bool is_marked_used; // that file
  Interner added_keys;
  CacheWriter writer;
};

static void open_for_reading(Cache *cache, uint32_t file) {
  if (cache->open_file == file)
    return;
  if (cache->reading >= 0)
    close(cache->reading);
  cache->reading = open(cache->files.items[file].path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  cache->open_file = file;
  cache->is_marked_used = false;
  cache->window.count = 0;
}

// NULL if the file is too short, or gone.
static const uint8_t *view(Cache *cache, Place place) {
  open_for_reading(cache, place.file);
  Bytes *window = &cache->window;
  if (place.offset >= cache->window_offset &&
      place.offset + place.size <= cache->window_offset + window->count)
    return window->items + (place.offset - cache->window_offset);
  size_t wanted = place.size > WINDOW_BYTES ? place.size : WINDOW_BYTES;
  ssize_t got = pread(cache->reading, RESERVE(*window, wanted), wanted, (off_t)place.offset);
  window->count = got > 0 ? (size_t)got : 0;
  cache->window_offset = place.offset;
  return window->count >= place.size ? window->items : NULL;
}

// After damage, it goes byte by byte until the next sound header.
static void index_file(Cache *cache, uint32_t file, uint64_t length) {
  Place place = {.file = file, .size = CACHE_HEADER_BYTES};
  for (const uint8_t *bytes; (bytes = view(cache, place));) {
    CacheHeader header;
    if (!decode_cache_header(bytes, place.size, &header) || header.size > INT32_MAX ||
        place.offset + place.size + header.size > length) {
      place.offset++;
      continue;
    }
    uint32_t *first = interned_note(&cache->keys, intern(&cache->keys, &header.key, sizeof header.key));
    PUSH(cache->places, (Place){file, place.size + header.size, place.offset, *first});
    *first = (uint32_t)cache->places.count - 1;
    place.offset += place.size + header.size;
  }
}

Cache *cache_open(const char *folder, uint64_t most_bytes, Error *error) {
  Cache *cache = allocate(1, sizeof *cache);
  *cache = (Cache){.folder = copy_string(folder), .open_file = NO_HANDLE, .reading = -1};
  cache->writer = cache_writer_new(cache->folder, most_bytes);
  int cause = make_folders(folder);
  if (!list_cache_files(folder, &cache->files) && !means_full_disk(cause)) {
    bad_input(error, "cannot use %s as the cache: %s", folder, strerror(cause ? cause : errno));
    cache_close(cache);
    return NULL;
  }
  for (uint32_t file = 0; file < cache->files.count; file++)
    index_file(cache, file, cache->files.items[file].size);
  return cache;
}

void cache_close(Cache *cache) {
  if (!cache)
    return;
  if (cache->reading >= 0)
    close(cache->reading);
  cache_writer_release(&cache->writer);
  cache_files_release(&cache->files);
  RELEASE(cache->places);
  RELEASE(cache->window);
  interner_release(&cache->keys);
  interner_release(&cache->added_keys);
  free(cache->folder);
  free(cache);
}

// Through the time of change, since many file systems keep no time of access. A folder that is only read
// stays as it is.
static void mark_used(Cache *cache) {
  if (!cache->is_marked_used)
    (void)futimens(cache->reading, NULL);
  cache->is_marked_used = true;
}

bool cache_find(Cache *cache, CacheKey key, Bytes *payload) {
  uint32_t known = interner_find(&cache->keys, &key, sizeof key);
  for (uint32_t next = known == NO_HANDLE ? NO_HANDLE : *interned_note(&cache->keys, known);
       next != NO_HANDLE;) {
    Place place = cache->places.items[next];
    const uint8_t *bytes = view(cache, place);
    CacheKey stored;
    if (bytes && decode_cache_entry(bytes, place.size, &stored, payload) && is_same_key(stored, key)) {
      mark_used(cache);
      return true;
    }
    next = place.twin;
  }
  return false;
}

void cache_add(Cache *cache, CacheKey key, const Bytes *payload) {
  uint32_t added = interner_count(&cache->added_keys);
  if (intern(&cache->added_keys, &key, sizeof key) == added)
    cache_writer_add(&cache->writer, key, payload);
}

bool cache_flush(Cache *cache, Error *error) { return cache_writer_flush(&cache->writer, error); }

bool cache_finish(Cache *cache, Error *error) { return cache_writer_finish(&cache->writer, error); }
