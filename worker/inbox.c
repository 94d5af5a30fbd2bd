#include "worker/inbox.h"

#include <math.h>
#include <string.h>

void inbox_listen(Inbox *inbox, double seconds) {
  Message message;
  if (!inbox->channel->receive(inbox->channel, seconds, &message))
    return;
  inbox->is_dismissed |= message.kind == MESSAGE_STOP || message.kind == MESSAGE_HANGUP;
  inbox->cancellations += message.kind == MESSAGE_CANCEL;
  PUSH(inbox->messages, message);
}

static bool take_oldest(Inbox *inbox, uint32_t peer, Message *message) {
  for (size_t i = 0; i < inbox->messages.count; i++) {
    Message *found = &inbox->messages.items[i];
    if (found->peer == peer) {
      *message = *found;
      memmove(found, found + 1, (--inbox->messages.count - i) * sizeof *found);
      inbox->cancellations -= message->kind == MESSAGE_CANCEL;
      return true;
    }
  }
  return false;
}

Message inbox_take(Inbox *inbox, uint32_t peer) {
  Message message;
  while (!take_oldest(inbox, peer, &message))
    inbox_listen(inbox, INFINITY);
  return message;
}

void inbox_release(Inbox *inbox) {
  FOR_EACH (message, inbox->messages)
    RELEASE(message->bytes);
  RELEASE(inbox->messages);
}
