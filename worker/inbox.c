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

bool inbox_take(Inbox *inbox, Message *message) {
  while (!inbox->messages.count)
    inbox_listen(inbox, INFINITY);
  if (inbox->is_dismissed)
    return false;
  *message = inbox->messages.items[0];
  memmove(inbox->messages.items, inbox->messages.items + 1, --inbox->messages.count * sizeof *message);
  inbox->cancellations -= message->kind == MESSAGE_CANCEL;
  return true;
}

void inbox_release(Inbox *inbox) {
  FOR_EACH (message, inbox->messages)
    RELEASE(message->bytes);
  RELEASE(inbox->messages);
}
