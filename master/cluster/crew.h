// The workers that pnk starts itself: copies of this program, each on a socket. They are up within
// milliseconds, in the middle of a run if need be, where MPI takes a good part of a second.
#pragma once

#include "worker/channel.h"

#include <sys/types.h>

// A zeroed crew has no one.
typedef struct {
  VECTOR(pid_t) members; // rank 1 first; 0 once reaped
} Crew;

// The channel to the master if this process is of a crew, else NULL.
Channel *crew_report_for_duty(void);

// Has SIGINT, SIGTERM and SIGHUP end the crew before they end this process. NULL undoes it.
void crew_end_on_signals(Crew *crew);

// Returns NULL on error, with no one started. `program` is argv[0].
Channel *crew_start(Crew *crew, const char *program, uint32_t count, Error *error);

// What became of a member that hung up. The caller frees it.
char *crew_fate(Crew *crew, uint32_t rank);

void crew_end(Crew *crew);
