// The workers that pnk starts itself: copies of this program, each on a socket. They are up within
// milliseconds, in the middle of a run if need be, where MPI takes a good part of a second.
#pragma once

#include "worker/channel.h"

#include <sys/types.h>

// A zeroed one has none.
typedef struct {
  VECTOR(pid_t) pids; // rank 1 first; 0 once reaped
} LocalWorkers;

// The channel to the master if this process is a local worker, else NULL.
Channel *channel_to_local_master(void);

// Has SIGINT, SIGTERM and SIGHUP end the workers before they end this process. NULL undoes it.
void local_workers_end_on_signals(LocalWorkers *workers);

// Returns NULL on error, with none started. `program` is argv[0].
Channel *local_workers_start(LocalWorkers *workers, const char *program, uint32_t count, Error *error);

// What became of a worker that hung up. The caller frees it.
char *local_workers_fate(LocalWorkers *workers, uint32_t rank);

void local_workers_end(LocalWorkers *workers);
