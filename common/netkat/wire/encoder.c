#include "common/netkat/wire/encoder_internal.h"

Encoder *encoder_new(void) { return allocate_zeroed(1, sizeof(Encoder)); }

void encoder_free(Encoder *encoder) {
  if (!encoder)
    return;
  program_writer_release(&encoder->programs);
  diagram_writer_release(&encoder->diagrams);
  free(encoder);
}

void encode_diagrams(Encoder *encoder, const Diagrams *diagrams, const Numbering *fields, const Fdd *roots,
                     size_t count, Bytes *out) {
  pack_message(&write_diagrams(&encoder->diagrams, diagrams, fields, roots, count)->base, out);
}

bool decode_diagrams(const Bytes *bytes, Diagrams *diagrams, const Numbering *fields, Fdd *roots,
                     size_t count, Error *error) {
  Arena arena = {0};
  const Pnk__DiagramTable *table =
      unpack_message(&pnk__diagram_table__descriptor, bytes->items, bytes->count, &arena, error);
  bool decoded =
      table && read_diagrams(table, diagrams, fields, TRUST_ARITHMETIC, roots, count, &arena, error);
  arena_release(&arena);
  return decoded;
}

Pnk__FieldOrder write_field_order(const Diagrams *diagrams, Arena *arena) {
  FieldOrder order = field_order_of(diagrams, ALL_FIELDS, arena);
  Pnk__FieldOrder message = PNK__FIELD_ORDER__INIT;
  message.n_names = message.n_levels = order.count;
  message.names = order.names;
  message.levels = order.levels;
  return message;
}

bool read_field_order(const Pnk__FieldOrder *message, FieldOrder *order, Error *error) {
  *order = (FieldOrder){message->n_names, message->names, message->levels};
  return message->n_names == message->n_levels || malformed(error, "not every field has a name and a level");
}
