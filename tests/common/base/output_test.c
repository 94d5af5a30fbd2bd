// Output replaces a file whole, or leaves it as it was.
#include "common/base/output.h"

#include "common/base/memory.h"
#include "tests/support/folder.h"
#include "tests/unit.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_text(const char *path, const char *text) {
  Error error = {0};
  assert_true(write_output(path, text, strlen(text), &error));
}

static void assert_holds(const char *path, const char *text) {
  char content[64] = "";
  FILE *file = fopen(path, "r");
  assert_non_null(file);
  assert_int_equal(fread(content, 1, sizeof content - 1, file), strlen(text));
  assert_int_equal(fclose(file), 0);
  assert_string_equal(content, text);
}

TEST(replaces_a_file_and_keeps_its_mode) {
  write_text("out", "the first, longer text");
  assert_int_equal(chmod("out", 0640), 0);
  write_text("out", "second");
  assert_holds("out", "second");
  struct stat status;
  assert_int_equal(stat("out", &status), 0);
  assert_int_equal(status.st_mode & 0777, 0640);
  assert_int_equal(count_files("."), 1);
}

static struct {
  int fault;
  off_t synced_size, size_of_target; // as they were when a file was last synced
} disk;

// Stands in for the system's, throughout this program.
int fsync(int fd) {
  struct stat synced;
  struct stat target;
  if (fstat(fd, &synced) == 0 && S_ISREG(synced.st_mode) && stat("out", &target) == 0) {
    disk.synced_size = synced.st_size;
    disk.size_of_target = target.st_size;
  }
  errno = disk.fault;
  return disk.fault ? -1 : 0;
}

TEST(syncs_the_new_bytes_before_they_replace_the_old) {
  write_text("out", "old");
  write_text("out", "newer");
  assert_int_equal(disk.synced_size, strlen("newer"));
  assert_int_equal(disk.size_of_target, strlen("old"));
}

TEST(a_failed_sync_leaves_the_old_file_and_no_other) {
  write_text("out", "old");
  Error error = {0};
  disk.fault = EIO;
  bool written = write_output("out", "newer", strlen("newer"), &error);
  disk.fault = 0;
  assert_false(written);
  assert_non_null(strstr(error.message, strerror(EIO)));
  error_clear(&error);
  assert_holds("out", "old");
  assert_int_equal(count_files("."), 1);
}

TEST(writes_through_a_link_even_to_a_new_file) {
  assert_int_equal(symlink("real", "link"), 0);
  write_text("link", "text");
  assert_holds("real", "text");
}

TEST(a_failed_write_leaves_the_old_file_and_no_other) {
  write_text("out", "old");
  struct rlimit before;
  getrlimit(RLIMIT_FSIZE, &before);
  (void)signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max});
  Error error = {0};
  bool written = write_output("out", "too long", strlen("too long"), &error);
  setrlimit(RLIMIT_FSIZE, &before);
  assert_false(written);
  assert_int_equal(error.status, STATUS_RUN_FAILED);
  assert_holds("out", "old");
  assert_int_equal(count_files("."), 1);
  error_clear(&error);
}

TEST(a_missing_folder_is_bad_input) {
  Error error = {0};
  assert_false(write_output("nowhere/out", "", 0, &error));
  assert_int_equal(error.status, STATUS_BAD_INPUT);
  assert_string_equal(error.message, "cannot write nowhere/out: No such file or directory");
  error_clear(&error);
}

TEST(a_pipe_is_written_in_place) {
  int ends[2];
  assert_int_equal(pipe(ends), 0);
  char *path = format_string("/dev/fd/%d", ends[1]);
  write_text(path, "text");
  char received[8] = "";
  assert_int_equal(read(ends[0], received, sizeof received), 4);
  assert_string_equal(received, "text");
  free(path);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST_IN_FOLDER(replaces_a_file_and_keeps_its_mode),
      TEST_IN_FOLDER(syncs_the_new_bytes_before_they_replace_the_old),
      TEST_IN_FOLDER(a_failed_sync_leaves_the_old_file_and_no_other),
      TEST_IN_FOLDER(writes_through_a_link_even_to_a_new_file),
      TEST_IN_FOLDER(a_failed_write_leaves_the_old_file_and_no_other),
      TEST_IN_FOLDER(a_missing_folder_is_bad_input),
      TEST_IN_FOLDER(a_pipe_is_written_in_place),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
