// Every rank starts here. Only the master gets past cluster_join().
#include "common/base/deep_stack.h"
#include "master/commands/session.h"

static int run_rank(int argc, char **argv) {
  Error error = {0};
  Cluster *cluster = cluster_join(argc ? argv[0] : "pnk", JOB_KINDS, &error);
  return cluster_leave(cluster, cluster ? run_session(cluster, argc, argv) : show_error(&error));
}

int main(int argc, char **argv) {
  Error error = {0};
  int status;
  return run_on_deep_stack(run_rank, argc, argv, &status, &error) ? status : (int)show_error(&error);
}
