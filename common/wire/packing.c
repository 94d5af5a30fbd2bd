#include "common/wire/packing.h"

#include <limits.h>

void pack_message(const ProtobufCMessage *message, Bytes *out) {
  RESERVE(*out, out->count + protobuf_c_message_get_packed_size(message));
  out->count += protobuf_c_message_pack(message, out->items + out->count);
}

static void *allocate_in_arena(void *arena, size_t size) { return arena_allocate(arena, size); }

static void leave_in_arena(void *arena, void *block) { (void)arena, (void)block; }

void *unpack_message(const ProtobufCMessageDescriptor *type, const uint8_t *bytes, size_t size, Arena *arena,
                     Error *error) {
  ProtobufCAllocator allocator = {allocate_in_arena, leave_in_arena, arena};
  void *message = size <= INT_MAX ? protobuf_c_message_unpack(type, &allocator, size, bytes) : NULL;
  if (!message)
    run_failed(error, "its %zu bytes are not a %s", size, type->name);
  return message;
}

bool check_wire_version(uint32_t version, Error *error) {
  return version == WIRE_VERSION ||
         run_failed(error, "it is in version %u of the protocol, not %d", version, WIRE_VERSION);
}

void *new_message(Arena *arena, const ProtobufCMessageDescriptor *type) {
  void *message = arena_allocate(arena, type->sizeof_message);
  protobuf_c_message_init(type, message);
  return message;
}
