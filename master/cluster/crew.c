#include "master/cluster/crew.h"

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

// A signal handler takes no context. Signals are held while the list of members changes.
static Crew *volatile signalled_crew;

Channel *crew_report_for_duty(void) {
  const char *master = getenv(MASTER_VARIABLE);
  if (!master)
    return NULL;
  prctl(PR_SET_NAME, "pnk");
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != strtol(master, NULL, 10))
    _exit(STATUS_RUN_FAILED);
  signal(SIGINT, SIG_IGN); // a terminal sends it to all, and the master sees to it
  return socket_channel_new(&(int){STDIN_FILENO}, 1, 0);
}

// Workers hold nothing that is worth an orderly end.
static void kill_members(const Crew *crew) {
  FOR_EACH (member, crew->members)
    if (*member)
      kill(*member, SIGKILL);
  FOR_EACH (member, crew->members)
    if (*member)
      waitpid(*member, NULL, 0);
}

static void end_by_signal(int number) {
  if (signalled_crew)
    kill_members(signalled_crew);
  raise(number);
  _exit(128 + number); // the first process of a container is immune to the default action
}

void crew_end_on_signals(Crew *crew) {
  signalled_crew = crew;
  struct sigaction ending = {.sa_handler = end_by_signal, .sa_flags = SA_RESETHAND | SA_NODEFER};
  for (size_t i = 0; crew && i < LENGTH(ending_signals); i++) {
    struct sigaction before;
    if (sigaction(ending_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(ending_signals[i], &ending, NULL);
  }
}

typedef struct {
  const char *program;
  VECTOR(char *) environment;
  posix_spawnattr_t attributes;
} Orders;

// Returns an errno, or 0.
static int start_member(const Orders *orders, pid_t *member, int *socket) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, ends[1], STDIN_FILENO);
  char *arguments[] = {(char *)orders->program, "worker", NULL};
  const char *path = access(THIS_PROGRAM, X_OK) == 0 ? THIS_PROGRAM : orders->program;
  int cause = posix_spawnp(member, path, &files, &orders->attributes, arguments, orders->environment.items);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (cause)
    close(ends[0]);
  *socket = ends[0];
  return cause;
}

static int start_members(Crew *crew, Orders *orders, uint32_t count, int *sockets) {
  sigset_t before = hold_signals();
  posix_spawnattr_init(&orders->attributes);
  posix_spawnattr_setsigmask(&orders->attributes, &before);
  posix_spawnattr_setflags(&orders->attributes, POSIX_SPAWN_SETSIGMASK);
  int cause = 0;
  for (pid_t member = 0; crew->members.count < count && !cause;)
    if (!(cause = start_member(orders, &member, &sockets[crew->members.count])))
      PUSH(crew->members, member);
  posix_spawnattr_destroy(&orders->attributes);
  restore_signals(&before);
  return cause;
}

Channel *crew_start(Crew *crew, const char *program, uint32_t count, Error *error) {
  Orders orders = {.program = program};
  PUSH(orders.environment, format_string(MASTER_VARIABLE "=%d", (int)getpid()));
  for (char **variable = environ; *variable; variable++)
    PUSH(orders.environment, *variable);
  PUSH(orders.environment, NULL);
  int *sockets = allocate(count, sizeof *sockets);
  int cause = start_members(crew, &orders, count, sockets);
  Channel *channel = socket_channel_new(sockets, crew->members.count, 1);
  free(sockets);
  free(orders.environment.items[0]);
  RELEASE(orders.environment);
  if (!cause)
    return channel;
  run_failed(error, "cannot start rank %zu of %u: %s", crew->members.count + 1, count + 1, strerror(cause));
  channel->close(channel);
  crew_end(crew);
  return NULL;
}

char *crew_fate(Crew *crew, uint32_t rank) {
  pid_t member = crew->members.items[rank - 1];
  crew->members.items[rank - 1] = 0;
  int status = 0;
  if (waitpid(member, &status, 0) != member)
    return copy_string("it has ended");
  if (!WIFSIGNALED(status))
    return format_string("it ended with status %d", WEXITSTATUS(status));
  return format_string("it was ended by signal %d (%s)%s", WTERMSIG(status), strsignal(WTERMSIG(status)),
                       WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory: see --max-memory" : "");
}

void crew_end(Crew *crew) {
  sigset_t before = hold_signals();
  kill_members(crew);
  RELEASE(crew->members);
  restore_signals(&before);
}
