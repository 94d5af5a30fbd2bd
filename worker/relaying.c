#include "worker/relaying.h"

#include "common/base/clock.h"

#include <math.h>

static bool take_wanted_input(Relaying *self, Inbox *inbox, uint32_t source, Message *input) {
  while (inbox_take_input(inbox, source, input)) {
    size_t late = 0;
    while (late < self->late_sources.count && self->late_sources.items[late] != source)
      late++;
    if (late == self->late_sources.count)
      return true;
    self->late_sources.items[late] = LAST(self->late_sources);
    self->late_sources.count--;
    RELEASE(input->bytes);
  }
  return false;
}

static bool await_source(Relaying *self, Inbox *inbox, Relay order, Message *input) {
  // Ranks further down wait longer, so only the late rank's own targets turn to the master.
  double deadline = clock_seconds() + (order.depth + 1) * order.step_seconds;
  while (!take_wanted_input(self, inbox, order.source, input)) {
    if (clock_seconds() >= deadline)
      return false;
    inbox_listen(inbox, deadline - clock_seconds());
  }
  return true;
}

static bool await_input(Relaying *self, Inbox *inbox, Relay order, Message *input) {
  if (order.source) {
    if (await_source(self, inbox, order, input))
      return true;
    PUSH(self->late_sources, order.source);
    if (!inbox->is_dismissed)
      inbox->channel->send(inbox->channel, (Message){.kind = MESSAGE_INPUT_WANTED});
  }
  while (!inbox_take_input(inbox, 0, input)) {
    if (inbox->is_dismissed)
      return false;
    inbox_listen(inbox, INFINITY);
  }
  return true;
}

// One target at a time, so that each can start to pass it on, and before any job, which would stall it.
Message relay_input(Relaying *self, Inbox *inbox, Relay order) {
  Channel *channel = inbox->channel;
  Message input;
  if (!await_input(self, inbox, order, &input))
    return (Message){0};
  size_t late = self->late_targets.count;
  for (size_t i = 0; i < order.count; i++) {
    channel->send(channel, (Message){order.targets[i], MESSAGE_INPUT, input.bytes, .is_lent = true});
    if (!channel->flush(channel, order.targets[i], order.step_seconds))
      PUSH(self->late_targets, order.targets[i]);
  }
  if (self->late_targets.count > late) {
    PUSH(self->lent, input.bytes);
    input.bytes.items = copy_array(input.bytes.items, input.bytes.count, 1);
    input.bytes.capacity = input.bytes.count;
  }
  return input;
}

void relaying_finish(Relaying *self, Channel *channel) {
  FOR_EACH (target, self->late_targets)
    channel->flush(channel, *target, INFINITY);
  FOR_EACH (bytes, self->lent)
    RELEASE(*bytes);
  RELEASE(self->lent);
  RELEASE(self->late_targets);
  RELEASE(self->late_sources);
}
