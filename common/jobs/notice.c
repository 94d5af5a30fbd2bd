#include "common/jobs/notice.h"

#include "common/wire/packing.h"
#include "proto/cluster.pb-c.h"

#include <string.h>

void encode_notice(Notice notice, Bytes *out) {
  Pnk__Notice message = PNK__NOTICE__INIT;
  message.version = WIRE_VERSION;
  message.release = PNK_VERSION;
  message.host = (char *)notice.host;
  message.peak_bytes = notice.peak_bytes;
  message.fault = (char *)notice.fault;
  message.has_is_out_of_memory = message.is_out_of_memory = notice.is_out_of_memory;
  pack_message(&message.base, out);
}

bool decode_notice(const Bytes *bytes, Arena *arena, Notice *notice, Error *error) {
  const Pnk__Notice *message =
      unpack_message(&pnk__notice__descriptor, bytes->items, bytes->count, arena, error);
  if (!message)
    return false;
  *notice = (Notice){message->host, message->peak_bytes, message->fault, message->is_out_of_memory};
  if (message->version != WIRE_VERSION || strcmp(message->release, PNK_VERSION) != 0) {
    char *fault = format_string("it runs pnk %s (protocol %u), but the master runs pnk %s (protocol %d)",
                                message->release, message->version, PNK_VERSION, WIRE_VERSION);
    notice->fault = arena_copy_text(arena, fault, strlen(fault));
    free(fault);
  }
  return true;
}
