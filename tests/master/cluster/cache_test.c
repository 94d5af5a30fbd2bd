// The cache gives back what it was given, or nothing, whatever has become of its files.
#include "master/cluster/cache.h"

#include "common/base/input.h"
#include "common/base/output.h"
#include "tests/support/folder.h"
#include "tests/unit.h"

#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#define FOLDER "some/cache"
enum { ENTRIES = 6, ALL = (1 << ENTRIES) - 1 };

static CacheKey key_of(size_t entry) { return cache_key_of(&entry, sizeof entry); }

// From entry 6 on, they are larger than what the cache reads at once.
static Bytes payload_of(size_t entry) {
  Bytes payload = {0};
  for (size_t i = 0; i < (entry < ENTRIES ? 3 * entry : 9001 * entry); i++)
    PUSH(payload, (uint8_t)(entry + 7 * i));
  return payload;
}

static Cache *open_limited(uint64_t most_bytes) {
  Cache *cache = cache_open(FOLDER, most_bytes, &(Error){0});
  assert_non_null(cache);
  return cache;
}

static Cache *open_cache(void) { return open_limited(UINT64_MAX); }

static bool store(Cache *cache, size_t entry) {
  Bytes payload = payload_of(entry);
  cache_add(cache, key_of(entry), &payload);
  RELEASE(payload);
  Error error = {0};
  bool flushed = cache_flush(cache, &error);
  assert_true(flushed || strstr(error.message, FOLDER));
  error_clear(&error);
  return flushed;
}

static void fill_cache(void) {
  Cache *cache = open_cache();
  for (size_t entry = 0; entry < ENTRIES; entry++)
    assert_true(store(cache, entry));
  cache_close(cache);
}

// A bit for each entry that a new run finds. Any that it finds must be right.
static unsigned entries_found(void) {
  Cache *cache = open_cache();
  unsigned found = 0;
  for (size_t entry = 0; entry < (size_t)2 * ENTRIES; entry++) {
    Bytes got;
    if (!cache_find(cache, key_of(entry), &got))
      continue;
    Bytes expected = payload_of(entry);
    assert_int_equal(got.count, expected.count);
    assert_memory_equal(got.items, expected.items, got.count);
    RELEASE(expected);
    found |= 1U << entry;
  }
  cache_close(cache);
  return found;
}

static char *read_only_file(Bytes *content) {
  glob_t files;
  assert_int_equal(glob(FOLDER "/*", 0, NULL, &files), 0);
  assert_int_equal(files.gl_pathc, 1);
  char *path = copy_string(files.gl_pathv[0]);
  globfree(&files);
  assert_true(read_input(path, content, &(Error){0}));
  return path;
}

static void rewrite(const char *path, const Bytes *content) {
  assert_int_equal(unlink(path), 0);
  assert_true(write_output(path, content->items, content->count, &(Error){0}));
}

TEST(two_runs_add_to_one_folder_at_once) {
  Cache *runs[] = {open_cache(), open_cache()};
  for (size_t entry = 0; entry < (size_t)2 * ENTRIES; entry++)
    assert_true(store(runs[entry % 2], entry) && store(runs[1], 0));
  assert_int_equal(entries_found(), ALL << ENTRIES | ALL);
  cache_close(runs[0]);
  cache_close(runs[1]);
}

TEST(a_wrong_byte_costs_one_entry_until_it_is_stored_again) {
  fill_cache();
  Bytes content = {0};
  char *path = read_only_file(&content);
  for (size_t i = 0; i < content.count; i++) {
    content.items[i] ^= 0x10;
    rewrite(path, &content);
    assert_int_equal(__builtin_popcount(entries_found()), ENTRIES - 1);
    content.items[i] ^= 0x10;
  }
  fill_cache();
  assert_int_equal(entries_found(), ALL);
  free(path);
  RELEASE(content);
}

TEST(a_truncated_file_keeps_its_whole_entries) {
  fill_cache();
  Bytes content = {0};
  char *path = read_only_file(&content);
  for (size_t entry = ENTRIES; entry--;) {
    for (size_t cut = 0; cut < CACHE_HEADER_BYTES + 3 * entry; cut++) {
      content.count--;
      rewrite(path, &content);
      assert_int_equal(entries_found(), (1U << entry) - 1);
    }
  }
  assert_int_equal(content.count, 0);
  free(path);
  RELEASE(content);
}

TEST(a_sound_entry_of_another_version_is_passed_over) {
  fill_cache();
  Bytes content = {0};
  char *path = read_only_file(&content);
  for (uint8_t version = 1; version <= 2; version++) {
    content.items[4] = version;
    uint32_t checksum = (uint32_t)XXH3_64bits(content.items, CACHE_HEADER_BYTES - sizeof checksum);
    memcpy(content.items + CACHE_HEADER_BYTES - sizeof checksum, &checksum, sizeof checksum);
    rewrite(path, &content);
    assert_int_equal(entries_found(), version == 1 ? ALL : ALL - 1);
  }
  free(path);
  RELEASE(content);
}

TEST(a_failed_write_is_reported_once_and_spoils_nothing) {
  Cache *cache = open_cache();
  struct rlimit before;
  getrlimit(RLIMIT_FSIZE, &before);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
  bool outcomes[] = {store(cache, 1), store(cache, ENTRIES), store(cache, ENTRIES + 1), store(cache, 2)};
  setrlimit(RLIMIT_FSIZE, &before);
  cache_close(cache);
  assert_true(outcomes[0] && !outcomes[1] && outcomes[2] && outcomes[3]);
  assert_int_equal(entries_found(), 1U << 1);
}

TEST(a_failed_close_is_reported_and_its_file_removed) {
  Cache *cache = open_cache();
  int next_descriptor = dup(STDIN_FILENO);
  close(next_descriptor);
  assert_true(store(cache, 1));
  assert_int_equal(close(next_descriptor), 0); // the cache's own file, so that its close fails
  Error error = {0};
  assert_false(cache_finish(cache, &error));
  assert_non_null(strstr(error.message, "cannot write to the cache"));
  error_clear(&error);
  cache_close(cache);
  assert_int_equal(entries_found(), 0);
}

// A file system's clock is too coarse to order the steps of a test.
static void let_an_hour_pass(void) {
  glob_t files;
  assert_int_equal(glob(FOLDER "/*", 0, NULL, &files), 0);
  for (size_t i = 0; i < files.gl_pathc; i++) {
    struct stat status;
    assert_int_equal(stat(files.gl_pathv[i], &status), 0);
    status.st_mtim.tv_sec -= 3600;
    assert_int_equal(
        utimensat(AT_FDCWD, files.gl_pathv[i], (struct timespec[]){status.st_atim, status.st_mtim}, 0), 0);
  }
  globfree(&files);
}

TEST(the_least_recently_used_entries_are_evicted) {
  enum { ROOM_FOR_THREE = 3 * (CACHE_HEADER_BYTES + 3 * ENTRIES) };
  Cache *cache = open_limited(ROOM_FOR_THREE);
  for (size_t entry = 1; entry <= 3; entry++) {
    assert_true(store(cache, entry));
    let_an_hour_pass();
  }
  cache_close(cache);
  assert_true(write_output(FOLDER "/notes.txt", "mine", 4, &(Error){0}));
  cache = open_limited(ROOM_FOR_THREE);
  assert_true(cache_find(cache, key_of(1), &(Bytes){0}));
  assert_true(store(cache, 4) && store(cache, ENTRIES)); // the second is larger than the whole cache
  assert_true(cache_finish(cache, &(Error){0}));
  cache_close(cache);
  assert_int_equal(entries_found(), 1U << 1 | 1U << 3 | 1U << 4);
  assert_int_equal(access(FOLDER "/notes.txt", F_OK), 0);
}

TEST(a_file_is_no_cache) {
  Error error = {0};
  assert_true(write_output("taken", "", 0, &error));
  assert_null(cache_open("taken", UINT64_MAX, &error));
  assert_int_equal(error.status, STATUS_BAD_INPUT);
  assert_string_equal(error.message, "cannot use taken as the cache: Not a directory");
  error_clear(&error);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_IN_FOLDER(two_runs_add_to_one_folder_at_once),
      TEST_IN_FOLDER(a_wrong_byte_costs_one_entry_until_it_is_stored_again),
      TEST_IN_FOLDER(a_truncated_file_keeps_its_whole_entries),
      TEST_IN_FOLDER(a_sound_entry_of_another_version_is_passed_over),
      TEST_IN_FOLDER(a_failed_write_is_reported_once_and_spoils_nothing),
      TEST_IN_FOLDER(a_failed_close_is_reported_and_its_file_removed),
      TEST_IN_FOLDER(the_least_recently_used_entries_are_evicted),
      TEST_IN_FOLDER(a_file_is_no_cache),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
