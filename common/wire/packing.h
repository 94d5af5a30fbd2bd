// Turns protobuf-c messages into bytes and back, and helps the decoders walk their arrays.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "common/base/vector.h"

#include <protobuf-c/protobuf-c.h>

// Of everything that ranks send each other.
enum { WIRE_VERSION = 8 };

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

// Lends a vector whose records hold nothing but 32-bit words.
#define LEND_WORDS(message, field, vector)                                                                   \
  ((message).n_##field = (vector).count * (sizeof *(vector).items / sizeof(uint32_t)),                       \
   (message).field = (uint32_t *)(vector).items)

// Fills a vector whose records hold nothing but 32-bit words. False if some words are left over.
#define TAKE_WORDS(vector, message, field)                                                                   \
  ((vector).count = (vector).capacity = (message)->n_##field * sizeof(uint32_t) / sizeof *(vector).items,    \
   (vector).items = copy_array((message)->field, (vector).count, sizeof *(vector).items),                    \
   (vector).count * sizeof *(vector).items == (message)->n_##field * sizeof(uint32_t))

// Moves a vector into the arena, as such a field.
#define KEEP(message, field, vector, arena)                                                                  \
  ((message).n_##field = (vector).count,                                                                     \
   (message).field = arena_copy(arena, (vector).items, (vector).count * sizeof *(vector).items),             \
   RELEASE(vector))

// With its defaults.
void *new_message(Arena *arena, const ProtobufCMessageDescriptor *type);

// Appends a list message whose repeated field has this one item. Protobuf reads lists end to end as one list.
#define PACK_LIST_ITEM(List, initial, field, item, out)                                                      \
  do {                                                                                                       \
    List list = initial;                                                                                     \
    __typeof__(*list.field) only = item;                                                                     \
    list.n_##field = 1;                                                                                      \
    list.field = &only;                                                                                      \
    pack_message(&list.base, out);                                                                           \
  } while (0)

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
