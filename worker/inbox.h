// The messages that a worker has received and not yet dealt with.
#pragma once

#include "worker/channel.h"

typedef struct {
  Channel *channel;
  VECTOR(Message) messages; // oldest first
  size_t cancellations;     // among them
  bool is_dismissed;        // the master has said stop, or is gone
} Inbox;

// Takes in one message, if one comes in time. It also moves along what is being sent.
void inbox_listen(Inbox *inbox, double seconds);

// Waits for that rank's oldest message, whose bytes the caller releases.
Message inbox_take(Inbox *inbox, uint32_t peer);

void inbox_release(Inbox *inbox);
