// The loop of every rank but the master: take a batch, answer it.
#pragma once

#include "worker/channel.h"
#include "worker/kinds.h"

// Returns when the master says stop or is gone, having closed the channel. A worker prints nothing:
// its faults go to the master, who reports them.
void serve_master(Channel *channel, JobKinds kinds);
