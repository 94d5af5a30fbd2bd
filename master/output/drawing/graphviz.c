// The program's three streams are files in memory, so that neither side can block on a full pipe.
#include "master/output/drawing/graphviz.h"

#include "common/base/output.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAM_COUNT = 3, CANNOT_EXECUTE = 126 };

// The caller frees it.
static char *find_dot(Error *error) {
  const char *folders = getenv("PATH");
  for (folders = folders ? folders : "/usr/bin:/bin"; *folders;) {
    size_t length = strcspn(folders, ":");
    char *path = format_string("%.*s/dot", (int)length, folders);
    struct stat status;
    if (length && stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0)
      return path;
    free(path);
    folders += length + (folders[length] == ':');
  }
  run_failed(error, "drawing needs Graphviz's program 'dot', which is not on the PATH; install the package "
                    "graphviz");
  return NULL;
}

bool graphviz_is_installed(Error *error) {
  char *path = find_dot(error);
  bool is_found = path != NULL;
  free(path);
  return is_found;
}

// A layout can take a minute, and must not outlive an interrupted run. posix_spawn() cannot ask for that.
static bool run(char *const arguments[], const int streams[STREAM_COUNT], int *status) {
  pid_t parent = getpid();
  pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int i = 0; i < STREAM_COUNT; i++)
      dup2(streams[i], i);
    if (getppid() == parent)
      execv(arguments[0], arguments);
    _exit(CANNOT_EXECUTE);
  }
  while (child > 0 && waitpid(child, status, 0) < 0)
    if (errno != EINTR)
      return false;
  return child > 0;
}

static bool read_back(int stream, Bytes *content) {
  off_t size = lseek(stream, 0, SEEK_END);
  if (size < 0)
    return false;
  content->count = (size_t)size;
  RESERVE(*content, content->count + 1)[size] = '\0';
  return pread(stream, content->items, content->count, 0) == size;
}

static bool report_failure(int errors, const char *format, int status, Error *error) {
  enum { QUOTED_BYTES = 200 };
  Bytes text = {0};
  const char *words = read_back(errors, &text) ? (const char *)text.items : "";
  size_t length = strcspn(words, "\n");
  run_failed(error, "Graphviz could not draw %s: dot ended with %s %d%s%.*s", format,
             WIFSIGNALED(status) ? "signal" : "status",
             WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status), length ? ": " : "",
             length < QUOTED_BYTES ? (int)length : QUOTED_BYTES, words);
  RELEASE(text);
  return false;
}

bool graphviz_render(const char *source, const char *format, Bytes *picture, Error *error) {
  char *program = find_dot(error);
  if (!program)
    return false;
  int streams[STREAM_COUNT];
  bool done = true;
  for (int i = 0; i < STREAM_COUNT; i++)
    done &= (streams[i] = memfd_create("dot", MFD_CLOEXEC)) >= 0;
  char *arguments[] = {program, "-q", format_string("-T%s", format), NULL};
  int status = 0;
  done = done && write_fully(streams[STDIN_FILENO], source, strlen(source)) &&
         lseek(streams[STDIN_FILENO], 0, SEEK_SET) == 0 && run(arguments, streams, &status) &&
         read_back(streams[STDOUT_FILENO], picture);
  if (!done)
    run_failed(error, "cannot run %s: %s", program, strerror(errno));
  else if (status || !picture->count)
    done = report_failure(streams[STDERR_FILENO], format, status, error);
  for (int i = 0; i < STREAM_COUNT; i++)
    if (streams[i] >= 0)
      close(streams[i]);
  free(arguments[2]);
  free(program);
  return done;
}
