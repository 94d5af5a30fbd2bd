// The new content goes to a file beside the target, which then takes the target's place. Where the
// file system allows, that file has no name until it is complete, so not even SIGKILL leaves a stub.
#include "common/base/output.h"

#include "common/base/memory.h"
#include "common/base/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_NAME_TRIES = 100, NEW_FILE_MODE = 0666, PERMISSIONS = 0777 };

typedef struct {
  const void *bytes;
  size_t size;
  const struct stat *old; // NULL if there is nothing to replace
} Content;

bool write_fully(int descriptor, const void *bytes, size_t size) {
  for (const char *next = bytes; size > 0;) {
    ssize_t written = write(descriptor, next, size);
    if (written < 0 && errno == EINTR)
      continue;
    if (written < 0)
      return false;
    next += written;
    size -= (size_t)written;
  }
  return true;
}

// A failure to close counts, because NFS reports a full disk there. The first errno is kept.
static bool close_after(int descriptor, bool succeeded) {
  int cause = errno;
  bool closed = close(descriptor) == 0;
  if (!succeeded)
    errno = cause;
  return succeeded && closed;
}

static bool write_in_place(const char *path, Content content) {
  int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
  return file >= 0 && close_after(file, write_fully(file, content.bytes, content.size));
}

static char *beside(const char *path, const char *name) {
  const char *slash = strrchr(path, '/');
  return format_string("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name);
}

// The file that a chain of symbolic links ends in, whether or not it exists. NULL for a link such
// as /dev/stdout, which stands for a file that is already open and must not be replaced.
static char *final_target(const char *path) {
  char *target = copy_string(path);
  for (int links = 0; links < MOST_LINKS; links++) {
    char link[PATH_MAX];
    ssize_t length = readlink(target, link, sizeof link - 1);
    if (length < 0)
      return target;
    link[length] = '\0';
    bool is_open_file = strstr(target, "/proc/") == target || strstr(target, "/dev/fd/") == target;
    char *next = link[0] == '/' ? copy_string(link) : beside(target, link);
    free(target);
    target = next;
    if (is_open_file)
      break;
  }
  free(target);
  return NULL;
}

// EINVAL is from a file system that has nothing to sync.
static bool sync_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }

// Makes a rename last through a crash. A failure does not count: the target is whole, either old or new.
static void sync_folder_of(const char *path) {
  char *name = beside(path, ".");
  int folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder >= 0)
    close_after(folder, sync_to_disk(folder));
  free(name);
}

// Without the sync, a crash could keep the rename and lose the bytes.
static bool fill(int file, Content content) {
  if (content.old)
    (void)fchmod(file, content.old->st_mode & PERMISSIONS); // not every file system has modes
  return write_fully(file, content.bytes, content.size) && sync_to_disk(file);
}

static bool create_complete(const char *path, Content content) {
  char *folder = beside(path, ".");
  int file = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
  free(folder);
  if (file < 0)
    return false;
  char *handle = format_string("/proc/self/fd/%d", file);
  bool linked = fill(file, content) && linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  free(handle);
  return close_after(file, linked);
}

static bool create_then_fill(const char *path, Content content) {
  int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
  return file >= 0 && close_after(file, fill(file, content));
}

static bool replace(const char *target, Content content) {
  int cause = EEXIST;
  for (int try = 0; try < MOST_NAME_TRIES && cause == EEXIST; try++) {
    char *name = format_string(".pnk-%d-%d.tmp", (int)getpid(), try);
    char *temporary = beside(target, name);
    bool created = create_complete(temporary, content) || create_then_fill(temporary, content);
    cause = created && rename(temporary, target) == 0 ? 0 : errno;
    if (cause && (created || cause != EEXIST))
      unlink(temporary);
    free(temporary);
    free(name);
  }
  if (cause == 0)
    sync_folder_of(target);
  errno = cause;
  return cause == 0;
}

sigset_t hold_signals(void) {
  sigset_t held;
  sigset_t before;
  sigemptyset(&held);
  sigaddset(&held, SIGINT);
  sigaddset(&held, SIGTERM);
  sigaddset(&held, SIGHUP);
  // Simulated ranks share one mask, and the last to restore it would leave them held.
  pthread_sigmask(SIG_BLOCK, platform_owns_process() ? &held : NULL, &before);
  return before;
}

void restore_signals(const sigset_t *before) { pthread_sigmask(SIG_SETMASK, before, NULL); }

static bool replace_undisturbed(const char *target, Content content) {
  sigset_t before = hold_signals();
  bool replaced = replace(target, content);
  restore_signals(&before);
  return replaced;
}

static bool write_file(const char *path, const void *bytes, size_t size) {
  struct stat old;
  Content content = {bytes, size, stat(path, &old) == 0 ? &old : NULL};
  if (content.old && access(path, W_OK) != 0)
    return false;
  char *target = !content.old || S_ISREG(old.st_mode) ? final_target(path) : NULL;
  bool written = target ? replace_undisturbed(target, content) : write_in_place(path, content);
  free(target);
  return written;
}

static bool is_fault_of_path(int cause) {
  return cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == EACCES || cause == ELOOP ||
         cause == ENAMETOOLONG || cause == EROFS;
}

static bool refuse_path(const char *path, int cause, Error *error) {
  return (is_fault_of_path(cause) ? bad_input : run_failed)(error, "cannot write %s: %s", path,
                                                            strerror(cause));
}

bool write_output(const char *path, const void *bytes, size_t size, Error *error) {
  if (!path || strcmp(path, "-") == 0)
    return (fflush(stdout) == 0 && write_fully(STDOUT_FILENO, bytes, size)) ||
           run_failed(error, "cannot write to standard output: %s", strerror(errno));
  return write_file(path, bytes, size) || refuse_path(path, errno, error);
}

bool can_write_output(const char *path, Error *error) {
  struct stat old;
  bool exists = stat(path, &old) == 0;
  char *folder = beside(path, ".");
  int cause = exists && S_ISDIR(old.st_mode) ? EISDIR : access(exists ? path : folder, W_OK) == 0 ? 0 : errno;
  free(folder);
  return !cause || refuse_path(path, cause, error);
}
