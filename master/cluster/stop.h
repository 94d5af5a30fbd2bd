// Ending work early, at a deadline or at Ctrl-C, for a command that has an answer at any time.
#pragma once

#include "common/base/budget.h"
#include "master/cluster/launcher.h"

#include <stdbool.h>

// A zeroed one never stops.
typedef struct {
  bool is_allowed;
  double deadline;
  StopReason reason;
  Launcher launcher;
  bool is_terminated; // the reason is mpirun's SIGTERM
} Stop;

// From now on, a first Ctrl-C is only noted. mpirun passes it on as SIGTERM, as it does any request to end.
// SIGKILL follows after a second, or under Open MPI 5 a quarter of one. `seconds` may be INFINITY.
void stop_allow(Stop *stop, double seconds, Launcher launcher);

// Has a worker leave Ctrl-C to the master. A terminal, srun and mpirun all pass it to every rank.
void stop_leave_to_master(bool is_under_mpirun);

// Once there is a reason, it stays.
StopReason check_stop(Stop *stop, double now);
