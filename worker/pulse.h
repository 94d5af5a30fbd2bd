// Tells the master that a worker is at work, however long its job takes. A worker that is stopped, stuck or
// starved of its core falls silent.
#pragma once

#include "worker/channel.h"

// Takes over the channel, and sends a pulse for each quarter of a second that this thread computes.
Channel *with_pulse(Channel *channel);
