#include "master/cluster/local_workers.h"

#include "common/base/output.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

// Holds the master's process id. The socket is the worker's standard input.
#define MASTER_VARIABLE "PNK_MASTER"
#define THIS_PROGRAM "/proc/self/exe"
#define SECONDS_BETWEEN_WATCHES 0.25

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
  FOR_EACH (worker, workers->processes) {
    worker->is_reported = true;
    kill(worker->pid, SIGKILL);
  }
  FOR_EACH (worker, workers->processes)
    waitpid(worker->pid, NULL, 0);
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

// Leaves the process to be reaped, so that its id stays ours.
static void report_if_ended(LocalWorkers *workers, size_t index, int options) {
  LocalWorker *worker = &workers->processes.items[index];
  siginfo_t end = {0};
  if (worker->is_reported ||
      (waitid(P_PID, (id_t)worker->pid, &end, WEXITED | WNOWAIT | options) == 0 && !end.si_pid) ||
      atomic_exchange(&worker->is_reported, true))
    return;
  char how[120] = "has ended";
  if (end.si_code == CLD_EXITED)
    snprintf(how, sizeof how, "ended with status %d", end.si_status);
  else if (end.si_pid)
    snprintf(how, sizeof how, "was ended by signal %d (%s)%s", end.si_status, strsignal(end.si_status),
             end.si_status == SIGKILL ? ", perhaps for lack of memory (see --max-memory)" : "");
  char warning[300];
  snprintf(warning, sizeof warning, "rank %zu on %s %s; other ranks take its jobs", index + 1, workers->host,
           how);
  progress_warn(workers->progress, warning);
}

static double watch(void *context) {
  LocalWorkers *workers = context;
  for (size_t i = 0; i < workers->processes.count; i++)
    report_if_ended(workers, i, WNOHANG);
  return SECONDS_BETWEEN_WATCHES;
}

void local_workers_report_end(LocalWorkers *workers, uint32_t rank) { report_if_ended(workers, rank - 1, 0); }

// Returns an errno, or 0.
static int spawn_on_socket(const char *program, int socket, const sigset_t *mask, pid_t *pid) {
  VECTOR(char *) environment = {0};
  PUSH(environment, format_string(MASTER_VARIABLE "=%d", (int)getpid()));
  for (char **variable = environ; *variable; variable++)
    PUSH(environment, *variable);
  PUSH(environment, NULL);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, mask);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, socket, STDIN_FILENO);
  char *arguments[] = {(char *)program, "worker", NULL};
  const char *path = access(THIS_PROGRAM, X_OK) == 0 ? THIS_PROGRAM : program;
  int cause = posix_spawnp(pid, path, &files, &attributes, arguments, environment.items);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  free(environment.items[0]);
  RELEASE(environment);
  return cause;
}

// Returns an errno, or 0. `mask` is that of the signals before they were held.
static int spawn(const char *program, sigset_t mask, pid_t *pid, int *socket) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  // Ctrl-C is the master's to handle, and may come before a worker has had time to ignore it.
  sigaddset(&mask, SIGINT);
  int cause = spawn_on_socket(program, ends[1], &mask, pid);
  close(ends[1]);
  if (cause)
    close(ends[0]);
  *socket = ends[0];
  return cause;
}

Channel *local_workers_start(LocalWorkers *workers, uint32_t count, Error *error) {
  int *sockets = allocate(count, sizeof *sockets);
  sigset_t before = hold_signals();
  int cause = 0;
  for (pid_t pid = 0; workers->processes.count < count && !cause;)
    if (!(cause = spawn(workers->program, before, &pid, &sockets[workers->processes.count])))
      PUSH(workers->processes, {.pid = pid});
  restore_signals(&before);
  Channel *channel = socket_channel_new(sockets, workers->processes.count, 1);
  free(sockets);
  if (!cause) {
    workers->watcher = ticker_start(watch, workers, SECONDS_BETWEEN_WATCHES);
    return channel;
  }
  run_failed(error, "cannot start rank %zu of %u: %s", workers->processes.count + 1, count + 1,
             strerror(cause));
  local_workers_end(workers);
  channel->close(channel);
  return NULL;
}

bool local_workers_replace(LocalWorkers *workers, Channel *channel, uint32_t rank) {
  LocalWorker *worker = &workers->processes.items[rank - 1];
  sigset_t before = hold_signals();
  pid_t pid = 0;
  int socket = -1;
  bool has_started = spawn(workers->program, before, &pid, &socket) == 0;
  if (has_started) {
    ticker_stop(workers->watcher);
    waitpid(worker->pid, NULL, 0);
    worker->pid = pid;
    worker->is_reported = false;
    socket_channel_reconnect(channel, rank, socket);
    workers->watcher = ticker_start(watch, workers, SECONDS_BETWEEN_WATCHES);
  }
  restore_signals(&before);
  return has_started;
}

void local_workers_end(LocalWorkers *workers) {
  ticker_stop(workers->watcher);
  workers->watcher = NULL;
  sigset_t before = hold_signals();
  watch(workers);
  kill_all(workers);
  RELEASE(workers->processes);
  restore_signals(&before);
}
