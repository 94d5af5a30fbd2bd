// The workers that pnk starts itself: copies of this program, each on a socket. They are up within
// milliseconds, in the middle of a run if need be, where MPI takes a good part of a second.
#pragma once

#include "common/base/ticker.h"
#include "master/cluster/progress.h"
#include "worker/channel.h"

#include <stdatomic.h>
#include <sys/types.h>

typedef struct {
  pid_t pid;
  atomic_bool is_reported; // as having ended
} LocalWorker;

// Set the first three, which are borrowed, and zero the rest.
typedef struct {
  const char *program; // argv[0]
  const char *host;
  Progress *progress;
  VECTOR(LocalWorker) processes; // rank 1 first
  Ticker *watcher;               // reports a worker's end at once, whatever the master is doing
} LocalWorkers;

// The channel to the master if this process is a local worker, else NULL.
Channel *channel_to_local_master(void);

// Has SIGINT, SIGTERM and SIGHUP end the workers before they end this process. NULL undoes it.
void local_workers_end_on_signals(LocalWorkers *workers);

// Returns NULL on error, with none started.
Channel *local_workers_start(LocalWorkers *workers, uint32_t count, Error *error);

// These two are for a worker that has hung up. The first warns of it, unless that is done.
void local_workers_report_end(LocalWorkers *workers, uint32_t rank);
bool local_workers_replace(LocalWorkers *workers, Channel *channel, uint32_t rank);

void local_workers_end(LocalWorkers *workers);
