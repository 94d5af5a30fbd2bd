// The ranks of a run, as the master knows them: how they are started, reached, named and ended.
#pragma once

#include "master/cluster/launcher.h"
#include "master/cluster/local_workers.h"
#include "worker/kinds.h"

typedef struct {
  const char *program; // argv[0]
  Launcher launcher;
  LocalWorkers local;
  Channel *channel; // NULL while the master is alone
  bool uses_mpi;
  double start_seconds;
  uint32_t count;
  // By rank.
  char **hosts; // NULL until the rank has said
  uint64_t *jobs, *peak_bytes;
} Ranks;

// Under a launcher, starts MPI. In a worker it serves the master and exits. `ranks` must stay in place.
bool ranks_join(Ranks *ranks, const char *program, JobKinds kinds, Error *error);

// Starts workers on this machine, for a master that is alone.
bool ranks_grow(Ranks *ranks, uint32_t count, Error *error);

// Waits until every worker has said that it runs the same release, or until the first fault.
void ranks_await_greetings(Ranks *ranks, Error *error);

// Takes in any message but a reply. Fails on a fault, and names the rank. `busy_with` names what the
// worker was given, or is NULL.
bool ranks_hear(Ranks *ranks, const Message *message, const char *busy_with, Error *error);

// Puts the rank and its host in front of the message, unless the master is alone. Returns false.
bool ranks_blame(const Ranks *ranks, uint32_t rank, Error *error);

// Ends the workers. Where that takes ending the whole MPI job with `status`, it does not return.
void ranks_leave(Ranks *ranks, ExitStatus status);
