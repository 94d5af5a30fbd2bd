// The loop of every rank but the master: take a batch, answer it.
#pragma once

#include "worker/channel.h"
#include "worker/kinds.h"

// Returns when the master says stop, having closed the channel, or with a failure if the master is gone. A
// worker prints nothing: its faults go to the master, who reports them.
ExitStatus serve_master(Channel *channel, JobKinds kinds);
