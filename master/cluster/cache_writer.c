#include "master/cluster/cache_writer.h"

#include "common/base/output.h"
#include "master/cluster/cache_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  FILES_IN_A_FULL_CACHE = 16,
  // Given back when the disk is full, so that the cache does not take the room that the output needs.
  COURTESY_BYTES = 4 << 20,
};

CacheWriter cache_writer_new(const char *folder, uint64_t most_bytes) {
  return (CacheWriter){.folder = folder, .most_bytes = most_bytes, .file = -1};
}

// NFS reports a full disk only here, and then nothing says which of the entries were stored.
static void close_file(CacheWriter *writer) {
  if (writer->file >= 0 && close(writer->file) != 0) {
    writer->fault = writer->fault ? writer->fault : errno;
    unlink(writer->path);
  }
  free(writer->path);
  writer->path = NULL;
  writer->file = -1;
  writer->written = 0;
}

void cache_writer_release(CacheWriter *writer) {
  close_file(writer);
  RELEASE(writer->unwritten);
}

static bool create_file(CacheWriter *writer) {
  uint64_t name;
  if (getentropy(&name, sizeof name) != 0)
    name = (uint64_t)time(NULL) << 32 | (uint64_t)getpid();
  writer->path = format_string("%s/%016" PRIx64 CACHE_SUFFIX, writer->folder, name);
  errno = make_folders(writer->folder);
  if (!errno)
    writer->file = open(writer->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  return writer->file >= 0;
}

static void write_entries(CacheWriter *writer) {
  size_t size = writer->unwritten.count;
  writer->unwritten.count = 0;
  if (!size || writer->fault)
    return;
  if ((writer->file >= 0 || create_file(writer)) &&
      write_fully(writer->file, writer->unwritten.items, size)) {
    writer->written += size;
    return;
  }
  writer->fault = errno;
  off_t kept = (off_t)writer->written - (means_full_disk(writer->fault) ? COURTESY_BYTES : 0);
  if (writer->file >= 0 && (kept <= 0 || ftruncate(writer->file, kept) != 0))
    unlink(writer->path);
  close_file(writer);
}

static void end_file(CacheWriter *writer) {
  write_entries(writer);
  close_file(writer);
  evict_cache_files(writer->folder, writer->most_bytes);
}

void cache_writer_add(CacheWriter *writer, CacheKey key, const Bytes *payload) {
  if (writer->fault || payload->count > INT32_MAX || CACHE_HEADER_BYTES + payload->count > writer->most_bytes)
    return;
  encode_cache_entry(key, payload, &writer->unwritten);
  if (writer->written + writer->unwritten.count >= writer->most_bytes / FILES_IN_A_FULL_CACHE)
    end_file(writer);
}

static bool report_once(CacheWriter *writer, Error *error) {
  if (!writer->fault || writer->has_reported)
    return true;
  writer->has_reported = true;
  return run_failed(error, "cannot write to the cache %s: %s; the run goes on without adding to it",
                    writer->folder, strerror(writer->fault));
}

bool cache_writer_flush(CacheWriter *writer, Error *error) {
  write_entries(writer);
  return report_once(writer, error);
}

bool cache_writer_finish(CacheWriter *writer, Error *error) {
  end_file(writer);
  return report_once(writer, error);
}
