// A worker's part in the tree that passes on a large input. No rank waits long for another: one whose source
// is late asks the master instead, and a target that is late gets its copy whenever it wakes.
#pragma once

#include "common/jobs/relay.h"
#include "worker/inbox.h"

// Zeroed, it has nothing under way.
typedef struct {
  Handles late_sources; // once for each input that a rank still owes, and that is no longer wanted
  Handles late_targets;
  VECTOR(Bytes) lent; // to those
} Relaying;

// Returns the input, having passed it on. It is no MESSAGE_INPUT if the worker was dismissed first.
Message relay_input(Relaying *self, Inbox *inbox, Relay order);

// Waits until the late targets have their copies, since MPI cannot end before.
void relaying_finish(Relaying *self, Channel *channel);
