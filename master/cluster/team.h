// The ranks of a run, as the master knows them: how they are started, reached, named and ended.
#pragma once

#include "common/base/arena.h"
#include "master/cluster/crew.h"
#include "master/cluster/launcher.h"
#include "worker/sweep.h"

typedef struct {
  const char *program; // argv[0]
  Launcher launcher;
  Crew crew;
  Channel *channel; // NULL while the master is alone
  bool uses_mpi;
  double start_seconds;
  uint32_t ranks;
  // By rank.
  char **hosts; // NULL until the rank has said
  uint64_t *jobs, *peak_bytes;
} Team;

// Under a launcher, starts MPI. In a worker it serves the master and exits. The team must stay in place.
bool team_join(Team *team, const char *program, const SweepKind *sweep_kind, Error *error);

// Starts workers on this machine, for a master that is alone.
bool team_grow(Team *team, uint32_t ranks, Error *error);

// Waits until every worker has said that it runs the same release.
bool team_await_greetings(Team *team, Error *error);

// Takes in any message but a reply. Fails on a fault, and names the rank. `busy_with` names what the
// worker was given, or is NULL.
bool team_hear(Team *team, const Message *message, const char *busy_with, Error *error);

// Puts the rank and its host in front of the message. Returns false.
bool team_blame(const Team *team, uint32_t rank, Error *error);

// Ends the workers. Where that takes ending the whole MPI job with `status`, it does not return.
void team_leave(Team *team, ExitStatus status);
