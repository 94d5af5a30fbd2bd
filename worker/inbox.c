#include "worker/inbox.h"

#include <math.h>
#include <string.h>

void inbox_listen(Inbox *inbox, double seconds) {
  Message message;
  if (!inbox->channel->receive(inbox->channel, seconds, &message))
    return;
  if (message.kind == MESSAGE_PULSE || (message.kind == MESSAGE_HANGUP && message.peer)) {
    RELEASE(message.bytes);
    return;
  }
  inbox->is_orphaned |= message.kind == MESSAGE_HANGUP && !inbox->is_dismissed;
  inbox->is_dismissed |= message.kind == MESSAGE_STOP || message.kind == MESSAGE_HANGUP;
  inbox->is_released |= message.kind == MESSAGE_RELEASE || message.kind == MESSAGE_HANGUP;
  inbox->cancellations += message.kind == MESSAGE_CANCEL;
  PUSH(inbox->messages, message);
}

static bool take_oldest(Inbox *inbox, uint32_t peer, bool is_input, Message *message) {
  for (size_t i = 0; i < inbox->messages.count; i++) {
    Message *found = &inbox->messages.items[i];
    if (found->peer == peer && (!is_input || found->kind == MESSAGE_INPUT)) {
      *message = *found;
      memmove(found, found + 1, (--inbox->messages.count - i) * sizeof *found);
      inbox->cancellations -= message->kind == MESSAGE_CANCEL;
      return true;
    }
  }
  return false;
}

Message inbox_take_order(Inbox *inbox) {
  Message message;
  while (!take_oldest(inbox, 0, false, &message))
    inbox_listen(inbox, INFINITY);
  return message;
}

bool inbox_take_input(Inbox *inbox, uint32_t peer, Message *input) {
  return take_oldest(inbox, peer, true, input);
}

void inbox_release(Inbox *inbox) {
  FOR_EACH (message, inbox->messages)
    RELEASE(message->bytes);
  RELEASE(inbox->messages);
}
