// The messages that a worker has received and not yet dealt with.
#pragma once

#include "worker/channel.h"

typedef struct {
  Channel *channel;
  VECTOR(Message) messages; // oldest first
  size_t cancellations;     // among them
  bool is_dismissed;        // the master has said stop, or is gone
  bool is_orphaned;         // it is gone without having said stop
  bool is_released;
} Inbox;

// Takes in one message, if one comes in time. It also moves along what is being sent.
void inbox_listen(Inbox *inbox, double seconds);

// Waits for the master's oldest message. Here and below, the caller releases the bytes.
Message inbox_take_order(Inbox *inbox);

// That rank's oldest input, if there is one already.
bool inbox_take_input(Inbox *inbox, uint32_t peer, Message *input);

void inbox_release(Inbox *inbox);
