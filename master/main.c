// Every rank starts here. Only the master gets past cluster_join().
#include "common/base/deep_stack.h"
#include "master/commands/session.h"

#include <fcntl.h>
#include <unistd.h>

// The next file or socket would take a closed stream's number, and with it the answer or the messages. What
// stands in for the stream can be neither read nor written.
static void reserve_standard_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    if (fcntl(stream, F_GETFD) < 0)
      open("/", O_PATH);
}

static int run_rank(int argc, char **argv) {
  Error error = {0};
  Cluster *cluster = cluster_join(argc ? argv[0] : "pnk", JOB_KINDS, &error);
  return cluster_leave(cluster, cluster ? run_session(cluster, argc, argv) : show_error(&error));
}

int main(int argc, char **argv) {
  Error error = {0};
  int status;
  reserve_standard_streams();
  return run_on_deep_stack(run_rank, argc, argv, &status, &error) ? status : (int)show_error(&error);
}
