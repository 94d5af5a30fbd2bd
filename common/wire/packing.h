// Turns protobuf-c messages into bytes and back, and helps the decoders walk their arrays.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "common/base/vector.h"

#include <protobuf-c/protobuf-c.h>

// Of everything that ranks send each other.
enum { WIRE_VERSION = 2 };

// Appends to `out`.
void pack_message(const ProtobufCMessage *message, Bytes *out);

// The message lives in the arena. NULL if the bytes are not one.
void *unpack_message(const ProtobufCMessageDescriptor *type, const uint8_t *bytes, size_t size, Arena *arena,
                     Error *error);

bool check_wire_version(uint32_t version, Error *error);

// Decoders blame the run. One that reads a user's file changes the status.
static inline bool malformed(Error *error, const char *flaw) {
  run_failed(error, "%s", flaw);
  return false;
}

// Lends a vector to a message's repeated field.
#define LEND(message, field, vector) ((message).n_##field = (vector).count, (message).field = (vector).items)

// Claims the next `count` items of an array of `total`, of which `used` are taken.
static inline bool claim(size_t *used, size_t count, size_t total) {
  if (count > total - *used)
    return false;
  *used += count;
  return true;
}

static inline bool are_below(const uint32_t *items, size_t count, size_t bound) {
  for (size_t i = 0; i < count; i++)
    if (items[i] >= bound)
      return false;
  return true;
}
