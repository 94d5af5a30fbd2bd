// Ending work early, at a deadline or at Ctrl-C, for a command that has an answer at any time.
#pragma once

#include <stdbool.h>

typedef enum { NOT_STOPPED, STOPPED_BY_DEADLINE, STOPPED_BY_INTERRUPT } StopCause;

// A zeroed one never stops.
typedef struct {
  bool is_allowed;
  double deadline;
  StopCause reason; // as last found by stop_is_due()
} Stop;

// From now on, a first Ctrl-C is only noted. mpirun passes it on as SIGTERM, a second before SIGKILL.
// `seconds` may be INFINITY.
void stop_allow(Stop *stop, double seconds, bool is_under_mpirun);

// Has a worker leave Ctrl-C to the master. A terminal, srun and mpirun all pass it to every rank.
void stop_leave_to_master(bool is_under_mpirun);

// Once it is true, it stays so.
bool stop_is_due(Stop *stop, double now);
