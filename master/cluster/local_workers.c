#include "master/cluster/local_workers.h"

#include "common/base/output.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

// Holds the master's process id. The socket is the worker's standard input.
#define MASTER_VARIABLE "PNK_MASTER"
#define THIS_PROGRAM "/proc/self/exe"

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

// A signal handler takes no context. Signals are held while the list of processes changes.
static LocalWorkers *volatile signalled;

Channel *channel_to_local_master(void) {
  const char *master = getenv(MASTER_VARIABLE);
  if (!master)
    return NULL;
  prctl(PR_SET_NAME, "pnk");
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != strtol(master, NULL, 10))
    _exit(STATUS_RUN_FAILED);
  return socket_channel_new(&(int){STDIN_FILENO}, 1, 0);
}

// Workers hold nothing that is worth an orderly end.
static void kill_all(const LocalWorkers *workers) {
  FOR_EACH (pid, workers->pids)
    if (*pid)
      kill(*pid, SIGKILL);
  FOR_EACH (pid, workers->pids)
    if (*pid)
      waitpid(*pid, NULL, 0);
}

static void end_by_signal(int number) {
  if (signalled)
    kill_all(signalled);
  raise(number);
  _exit(128 + number); // the first process of a container is immune to the default action
}

void local_workers_end_on_signals(LocalWorkers *workers) {
  signalled = workers;
  struct sigaction ending = {.sa_handler = end_by_signal, .sa_flags = SA_RESETHAND | SA_NODEFER};
  for (size_t i = 0; workers && i < LENGTH(ending_signals); i++) {
    struct sigaction before;
    if (sigaction(ending_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(ending_signals[i], &ending, NULL);
  }
}

typedef struct {
  const char *program;
  VECTOR(char *) environment;
  posix_spawnattr_t attributes;
} SpawnSettings;

// Returns an errno, or 0.
static int spawn_one(const SpawnSettings *settings, pid_t *pid, int *socket) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, ends[1], STDIN_FILENO);
  char *arguments[] = {(char *)settings->program, "worker", NULL};
  const char *path = access(THIS_PROGRAM, X_OK) == 0 ? THIS_PROGRAM : settings->program;
  int cause = posix_spawnp(pid, path, &files, &settings->attributes, arguments, settings->environment.items);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (cause)
    close(ends[0]);
  *socket = ends[0];
  return cause;
}

static int spawn_all(LocalWorkers *workers, SpawnSettings *settings, uint32_t count, int *sockets) {
  sigset_t before = hold_signals();
  posix_spawnattr_init(&settings->attributes);
  // Ctrl-C is the master's to handle, and may come before a worker has had time to ignore it.
  sigset_t blocked = before;
  sigaddset(&blocked, SIGINT);
  posix_spawnattr_setsigmask(&settings->attributes, &blocked);
  posix_spawnattr_setflags(&settings->attributes, POSIX_SPAWN_SETSIGMASK);
  int cause = 0;
  for (pid_t pid = 0; workers->pids.count < count && !cause;)
    if (!(cause = spawn_one(settings, &pid, &sockets[workers->pids.count])))
      PUSH(workers->pids, pid);
  posix_spawnattr_destroy(&settings->attributes);
  restore_signals(&before);
  return cause;
}

Channel *local_workers_start(LocalWorkers *workers, const char *program, uint32_t count, Error *error) {
  SpawnSettings settings = {.program = program};
  PUSH(settings.environment, format_string(MASTER_VARIABLE "=%d", (int)getpid()));
  for (char **variable = environ; *variable; variable++)
    PUSH(settings.environment, *variable);
  PUSH(settings.environment, NULL);
  int *sockets = allocate(count, sizeof *sockets);
  int cause = spawn_all(workers, &settings, count, sockets);
  Channel *channel = socket_channel_new(sockets, workers->pids.count, 1);
  free(sockets);
  free(settings.environment.items[0]);
  RELEASE(settings.environment);
  if (!cause)
    return channel;
  run_failed(error, "cannot start rank %zu of %u: %s", workers->pids.count + 1, count + 1, strerror(cause));
  channel->close(channel);
  local_workers_end(workers);
  return NULL;
}

char *local_workers_fate(LocalWorkers *workers, uint32_t rank) {
  pid_t pid = workers->pids.items[rank - 1];
  workers->pids.items[rank - 1] = 0;
  int status = 0;
  if (waitpid(pid, &status, 0) != pid)
    return copy_string("it has ended");
  if (!WIFSIGNALED(status))
    return format_string("it ended with status %d", WEXITSTATUS(status));
  return format_string("it was ended by signal %d (%s)%s", WTERMSIG(status), strsignal(WTERMSIG(status)),
                       WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory: see --max-memory" : "");
}

void local_workers_end(LocalWorkers *workers) {
  sigset_t before = hold_signals();
  kill_all(workers);
  RELEASE(workers->pids);
  restore_signals(&before);
}
