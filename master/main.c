// Every rank starts here. Only the master gets past cluster_join().
#include "master/analysis/study_wire.h"
#include "master/commands/session.h"

int main(int argc, char **argv) {
  Error error = {0};
  Cluster *cluster = cluster_join(argc, argv, &STUDY_SWEEP, &error);
  return cluster_leave(cluster, cluster ? run_session(cluster, argc, argv) : show_error(&error));
}
