#include "common/netkat/compile/arm_wire.h"

#include "common/netkat/wire/encoder_internal.h"

void encode_compiler_settings(const Compiler *compiler, Bytes *out) {
  Arena arena = {0};
  Pnk__FieldOrder order = write_field_order(compiler_diagrams(compiler), &arena);
  Pnk__CompilerSettings message = PNK__COMPILER_SETTINGS__INIT;
  message.order = &order;
  message.exact = compiler_precision(compiler) == EXACT;
  message.baseline = compiler_is_baseline(compiler);
  pack_message(&message.base, out);
  arena_release(&arena);
}

Compiler *decode_compiler_settings(const Bytes *bytes, Programs *fresh, Error *error) {
  Arena arena = {0};
  const Pnk__CompilerSettings *message =
      unpack_message(&pnk__compiler_settings__descriptor, bytes->items, bytes->count, &arena, error);
  FieldOrder order;
  Compiler *compiler = NULL;
  if (message && read_field_order(message->order, &order, error) &&
      field_order_adopt(order, fresh->fields, error))
    compiler = compiler_new(fresh, (CompilerOptions){.precision = message->exact ? EXACT : APPROXIMATE,
                                                     .is_baseline = message->baseline,
                                                     .levels = order.levels});
  arena_release(&arena);
  return compiler;
}

void encode_arms(Encoder *encoder, const Programs *programs, const Job *arms, size_t count, Bytes *out) {
  Handles roots = {0};
  Handles live_counts = {0};
  Handles live = {0};
  for (size_t i = 0; i < count; i++) {
    PUSH(roots, write_program(&encoder->programs, programs, arms[i].program));
    size_t before = live.count;
    FOR_EACH_FIELD (field, programs->fields, arms[i].live)
      PUSH(live, field);
    PUSH(live_counts, (uint32_t)(live.count - before));
  }
  Pnk__Arms message = PNK__ARMS__INIT;
  message.table = finish_programs(&encoder->programs, programs);
  LEND(message, programs, roots);
  LEND(message, live_counts, live_counts);
  LEND(message, live_fields, live);
  pack_message(&message.base, out);
  RELEASE(roots);
  RELEASE(live_counts);
  RELEASE(live);
}

static bool read_live(const Pnk__Arms *message, size_t count, size_t *used, Programs *programs, Job *arm) {
  size_t start = *used;
  if (!claim(used, count, message->n_live_fields))
    return false;
  Fields *fields = programs->fields;
  for (size_t i = start; i < *used; i++) {
    if (message->live_fields[i] >= fields_count(fields))
      return false;
    arm->live = set_union(fields, arm->live, set_of(fields, message->live_fields[i]));
  }
  arm->live = set_intersection(fields, arm->live, program_facts(programs, arm->program).writes);
  return true;
}

Job *decode_arms(const Bytes *bytes, size_t count, Programs *programs, Arena *arena, Error *error) {
  const Pnk__Arms *message = unpack_message(&pnk__arms__descriptor, bytes->items, bytes->count, arena, error);
  if (!message)
    return NULL;
  if (message->n_programs != count || message->n_live_counts != count)
    return malformed(error, "it does not have as many arms as it says"), NULL;
  const Program *nodes = read_programs(message->table, programs, arena, error);
  if (!nodes)
    return NULL;
  Job *arms = arena_allocate(arena, count * sizeof *arms);
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    if (message->programs[i] >= message->table->n_kinds)
      return malformed(error, "an arm's program is not in the table"), NULL;
    arms[i] = (Job){nodes[message->programs[i]], NO_FIELDS};
    if (!read_live(message, message->live_counts[i], &used, programs, &arms[i]))
      return malformed(error, "an arm's live fields are missing or unknown"), NULL;
  }
  if (used != message->n_live_fields)
    return malformed(error, "some live fields belong to no arm"), NULL;
  return arms;
}
