#include "master/cluster/cache.h"

#include "common/base/interner.h"
#include "common/base/output.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define SUFFIX ".pnkcache"

enum {
  WINDOW_BYTES = 1 << 14,
  // Given back when the disk is full, so that the cache does not take the room that the output needs.
  COURTESY_BYTES = 4 << 20,
};

typedef struct {
  uint32_t file, size; // the size includes the header
  uint64_t offset;
  uint32_t twin; // another place with the same key, or NO_HANDLE
} Place;

struct Cache {
  char *folder;
  VECTOR(char *) paths;
  Interner keys; // the note of each is one of its places
  VECTOR(Place) places;
  // The one file that is open for reading, and the part of it that was read last.
  uint32_t open_file;
  int reading;
  uint64_t window_offset;
  Bytes window;
  // This run's own file.
  Interner added_keys;
  Bytes unwritten;
  char *own_path;
  int writing;
  off_t written;
  bool gave_up;
};

// Returns an errno, or 0.
static int make_folders(char *path) {
  for (char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    mkdir(path, ACCESSPERMS);
    *slash = '/';
  }
  return mkdir(path, ACCESSPERMS) == 0 || errno == EEXIST ? 0 : errno;
}

static void open_for_reading(Cache *cache, uint32_t file) {
  if (cache->open_file == file)
    return;
  if (cache->reading >= 0)
    close(cache->reading);
  cache->reading = open(cache->paths.items[file], O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  cache->open_file = file;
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

static void index_folder(Cache *cache, DIR *folder) {
  for (const struct dirent *entry; (entry = readdir(folder));) {
    const char *suffix = strrchr(entry->d_name, '.');
    struct stat status;
    if (!suffix || strcmp(suffix, SUFFIX) != 0 || fstatat(dirfd(folder), entry->d_name, &status, 0) != 0 ||
        !S_ISREG(status.st_mode))
      continue;
    PUSH(cache->paths, format_string("%s/%s", cache->folder, entry->d_name));
    index_file(cache, (uint32_t)cache->paths.count - 1, (uint64_t)status.st_size);
  }
}

static bool means_full_disk(int cause) { return cause == ENOSPC || cause == EDQUOT; }

Cache *cache_open(const char *folder, Error *error) {
  Cache *cache = allocate(1, sizeof *cache);
  *cache = (Cache){.folder = copy_string(folder), .open_file = NO_HANDLE, .reading = -1, .writing = -1};
  int cause = make_folders(cache->folder);
  DIR *listing = opendir(folder);
  if (listing) {
    index_folder(cache, listing);
    closedir(listing);
  } else if (!means_full_disk(cause)) {
    bad_input(error, "cannot use %s as the cache: %s", folder, strerror(cause ? cause : errno));
    cache_close(cache);
    return NULL;
  }
  return cache;
}

void cache_close(Cache *cache) {
  if (!cache)
    return;
  if (cache->reading >= 0)
    close(cache->reading);
  if (cache->writing >= 0)
    close(cache->writing);
  FOR_EACH (path, cache->paths)
    free(*path);
  RELEASE(cache->paths);
  RELEASE(cache->places);
  RELEASE(cache->window);
  RELEASE(cache->unwritten);
  interner_release(&cache->keys);
  interner_release(&cache->added_keys);
  free(cache->own_path);
  free(cache->folder);
  free(cache);
}

bool cache_find(Cache *cache, CacheKey key, Bytes *payload) {
  uint32_t known = interner_find(&cache->keys, &key, sizeof key);
  for (uint32_t next = known == NO_HANDLE ? NO_HANDLE : *interned_note(&cache->keys, known);
       next != NO_HANDLE;) {
    Place place = cache->places.items[next];
    const uint8_t *bytes = view(cache, place);
    CacheKey stored;
    if (bytes && decode_cache_entry(bytes, place.size, &stored, payload) && stored.low == key.low &&
        stored.high == key.high)
      return true;
    next = place.twin;
  }
  return false;
}

void cache_add(Cache *cache, CacheKey key, const Bytes *payload) {
  uint32_t added = interner_count(&cache->added_keys);
  if (!cache->gave_up && payload->count <= INT32_MAX && intern(&cache->added_keys, &key, sizeof key) == added)
    encode_cache_entry(key, payload, &cache->unwritten);
}

static bool create_own_file(Cache *cache) {
  uint64_t name;
  if (getentropy(&name, sizeof name) != 0)
    name = (uint64_t)time(NULL) << 32 | (uint64_t)getpid();
  cache->own_path = format_string("%s/%016" PRIx64 SUFFIX, cache->folder, name);
  errno = make_folders(cache->folder);
  if (!errno)
    cache->writing = open(cache->own_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  return cache->writing >= 0;
}

static void give_up(Cache *cache, int cause) {
  cache->gave_up = true;
  off_t kept = cache->written - (means_full_disk(cause) ? COURTESY_BYTES : 0);
  if (cache->writing >= 0 && (kept <= 0 || ftruncate(cache->writing, kept) != 0))
    unlink(cache->own_path);
  if (cache->writing >= 0)
    close(cache->writing);
  cache->writing = -1;
}

bool cache_flush(Cache *cache, Error *error) {
  size_t size = cache->unwritten.count;
  cache->unwritten.count = 0;
  if (!size)
    return true;
  if ((cache->writing >= 0 || create_own_file(cache)) &&
      write_fully(cache->writing, cache->unwritten.items, size)) {
    cache->written += (off_t)size;
    return true;
  }
  int cause = errno;
  give_up(cache, cause);
  return run_failed(error, "cannot write to the cache %s: %s; the run goes on without adding to it",
                    cache->folder, strerror(cause));
}
