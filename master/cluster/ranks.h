// The ranks of a run, as the master knows them: how they are started, reached, named and ended.
#pragma once

#include "master/cluster/launcher.h"
#include "master/cluster/loan.h"
#include "master/cluster/local_workers.h"
#include "worker/kinds.h"

typedef struct {
  char *host;             // NULL until the rank has said
  Loan *input;            // the last that it was sent, until it has answered
  uint32_t stale_batches; // of earlier rounds, which it has yet to answer
  bool is_silent;         // for longer than the patience, and still
  bool is_gone, was_replaced, was_named_silent;
} Rank;

typedef struct {
  Launcher launcher;
  LocalWorkers local;
  Channel *channel;   // NULL while the master is alone
  Progress *progress; // for warnings; borrowed
  bool uses_mpi;
  double start_seconds;
  double patience; // the seconds that the master waits for a sign of life
  uint32_t count;
  // By rank.
  Rank *each;
  uint64_t *jobs, *peak_bytes;
} Ranks;

// Under a launcher, starts MPI. In a worker it serves the master and exits. `ranks` must stay in place.
bool ranks_join(Ranks *ranks, const char *program, JobKinds kinds, Error *error);

// From $PNK_PATIENCE, if that is set.
bool ranks_read_patience(Ranks *ranks, Error *error);

// Starts workers on this machine, for a master that is alone.
bool ranks_grow(Ranks *ranks, uint32_t count, Error *error);

// Starts a worker in the place of one that is gone. That can be done once, and not under MPI.
bool ranks_replace(Ranks *ranks, uint32_t rank);

// Waits until every worker has said that it runs the same release, or until the first fault.
void ranks_await_greetings(Ranks *ranks, Error *error);

static inline bool can_take_jobs(const Rank *rank) {
  return !rank->is_gone && !rank->is_silent && !rank->stale_batches;
}

// Takes in any message, but leaves to the caller what a reply to this round says. Fails on a fault, and names
// the rank.
bool ranks_hear(Ranks *ranks, const Message *message, Error *error);

// Warns, the first time.
void ranks_note_silence(Ranks *ranks, uint32_t rank);

// "rank 2 on gamma". The caller frees it.
char *ranks_name(const Ranks *ranks, uint32_t rank);

// Puts that in front of the message, unless the master is alone. Returns false.
bool ranks_blame(const Ranks *ranks, uint32_t rank, Error *error);

// Ends the workers. Where that takes ending the whole MPI job with `status`, it does not return.
void ranks_leave(Ranks *ranks, ExitStatus status);
