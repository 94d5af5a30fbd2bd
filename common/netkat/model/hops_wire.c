#include "common/netkat/model/hops_wire.h"

#include "common/netkat/wire/weights.h"
#include "proto/model.pb-c.h"

typedef struct {
  Memo numbers; // of shapes and of diagrams
  Handles shape_sizes, shape_words, shapes, move_weights, table_sizes, diagrams;
  Words tables;
  VECTOR(protobuf_c_boolean) has_doubles;
  VECTOR(double) doubles;
  WeightWriter weights;
} Writer;

enum { SHAPE_NUMBER, DIAGRAM_NUMBER };

static uint32_t write_shape(Writer *writer, const Hops *hops, uint32_t shape) {
  MemoKey key = {shape, SHAPE_NUMBER, 0};
  uint32_t number = memo_find(&writer->numbers, key);
  if (number != NO_HANDLE)
    return number;
  size_t size = interned_size(&hops->shapes, shape) / sizeof(uint32_t);
  PUSH(writer->shape_sizes, (uint32_t)size);
  APPEND_ITEMS(writer->shape_words, (const uint32_t *)shape_at(hops, shape), size);
  return memo_store(&writer->numbers, key, (uint32_t)writer->shape_sizes.count - 1);
}

static uint32_t write_diagram(Writer *writer, const Hops *hops, uint32_t handle) {
  MemoKey key = {handle, DIAGRAM_NUMBER, 0};
  uint32_t number = memo_find(&writer->numbers, key);
  if (number != NO_HANDLE)
    return number;
  const SwitchDiagram *diagram = diagram_at(hops, handle);
  size_t moves = shape_at(hops, diagram->shape)->move_count;
  PUSH(writer->shapes, write_shape(writer, hops, diagram->shape));
  PUSH(writer->has_doubles, (protobuf_c_boolean)diagram->has_doubles);
  if (hops->weights->kind == EXACT_WEIGHTS) {
    LimbSpan table = diagram_fractions(hops, handle);
    APPEND_ITEMS(writer->move_weights, diagram_weights(diagram), moves);
    PUSH(writer->table_sizes, (uint32_t)table.count);
    APPEND_ITEMS(writer->tables, table.items, table.count);
  } else if (diagram->has_doubles) {
    APPEND_ITEMS(writer->doubles, diagram_doubles(diagram), moves);
  } else {
    for (size_t move = 0; move < moves; move++)
      PUSH(writer->move_weights, write_weight(&writer->weights, diagram_weights(diagram)[move]));
  }
  return memo_store(&writer->numbers, key, (uint32_t)writer->shapes.count - 1);
}

void encode_hops(Hops *hops, const uint32_t *diagrams, size_t count, Bytes *out) {
  Writer writer = {0};
  for (size_t i = 0; i < count; i++)
    PUSH(writer.diagrams, write_diagram(&writer, hops, diagrams[i]));
  Pnk__SwitchDiagrams message = PNK__SWITCH_DIAGRAMS__INIT;
  LEND(message, shape_sizes, writer.shape_sizes);
  LEND(message, shape_words, writer.shape_words);
  LEND(message, shapes, writer.shapes);
  LEND(message, has_doubles, writer.has_doubles);
  LEND(message, doubles, writer.doubles);
  LEND(message, move_weights, writer.move_weights);
  LEND(message, table_sizes, writer.table_sizes);
  LEND(message, tables, writer.tables);
  LEND(message, diagrams, writer.diagrams);
  message.weights = finish_any_weights(&writer.weights, hops->weights);
  pack_message(&message.base, out);
  memo_release(&writer.numbers);
  RELEASE(writer.shape_sizes), RELEASE(writer.shape_words), RELEASE(writer.shapes);
  RELEASE(writer.has_doubles), RELEASE(writer.doubles), RELEASE(writer.move_weights);
  RELEASE(writer.table_sizes), RELEASE(writer.tables), RELEASE(writer.diagrams);
  weight_writer_release(&writer.weights);
}

typedef struct {
  Hops *hops;
  const Pnk__SwitchDiagrams *message;
  const Weight *weights;
  uint32_t *shapes, *diagrams; // by position in the message
  size_t used_doubles, used_weights, used_limbs;
} Reader;

static bool read_shapes(Reader *reader) {
  const Pnk__SwitchDiagrams *message = reader->message;
  size_t used = 0;
  for (size_t i = 0; i < message->n_shape_sizes; i++) {
    size_t start = used;
    if (!message->shape_words || !claim(&used, message->shape_sizes[i], message->n_shape_words) ||
        !is_shape(message->shape_words + start, message->shape_sizes[i]))
      return false;
    reader->shapes[i] = add_shape(reader->hops, message->shape_words + start, message->shape_sizes[i]);
  }
  return used == message->n_shape_words;
}

static bool read_doubles(Reader *reader, size_t count, double *doubles) {
  size_t start = reader->used_doubles;
  if (!claim(&reader->used_doubles, count, reader->message->n_doubles))
    return false;
  bool are_probabilities = true;
  for (size_t i = 0; i < count; i++) {
    doubles[i] = reader->message->doubles[start + i];
    are_probabilities &= (doubles[i] >= DBL_MIN) & (doubles[i] < 2);
  }
  return are_probabilities;
}

static bool read_move_weights(Reader *reader, size_t count, Weight *weights) {
  size_t start = reader->used_weights;
  if (!claim(&reader->used_weights, count, reader->message->n_move_weights))
    return false;
  for (size_t i = 0; i < count; i++) {
    uint32_t position = reader->message->move_weights[start + i];
    if (position >= weight_count(reader->message->weights) || reader->weights[position] == RATIONAL_ZERO)
      return false;
    weights[i] = reader->weights[position];
  }
  return true;
}

// This and the next return NO_HANDLE if the diagram is malformed.
static uint32_t read_rounded_diagram(Reader *reader, uint32_t shape, bool has_doubles) {
  size_t moves = shape_at(reader->hops, shape)->move_count;
  void *room = begin_diagram(reader->hops, shape, has_doubles);
  bool is_valid = has_doubles ? read_doubles(reader, moves, room) : read_move_weights(reader, moves, room);
  return is_valid ? finish_diagram(reader->hops) : NO_HANDLE;
}

static uint32_t read_exact_diagram(Reader *reader, uint32_t shape, size_t table_size) {
  const Pnk__SwitchDiagrams *message = reader->message;
  size_t first_move = reader->used_weights;
  size_t first_limb = reader->used_limbs;
  if (!message->move_weights || !message->tables ||
      !claim(&reader->used_weights, shape_at(reader->hops, shape)->move_count, message->n_move_weights) ||
      !claim(&reader->used_limbs, table_size, message->n_tables))
    return NO_HANDLE;
  LimbSpan table = {message->tables + first_limb, table_size};
  const uint32_t *positions = message->move_weights + first_move;
  if (!are_below(positions, reader->used_weights - first_move, count_fractions(table.items, table.count)))
    return NO_HANDLE;
  return add_exact_diagram(reader->hops, shape, positions, table);
}

static bool read_diagrams(Reader *reader) {
  const Pnk__SwitchDiagrams *message = reader->message;
  bool is_exact = reader->hops->weights->kind == EXACT_WEIGHTS;
  if (message->n_shapes != message->n_has_doubles ||
      message->n_table_sizes != (is_exact ? message->n_shapes : 0))
    return false;
  for (size_t i = 0; i < message->n_shapes; i++) {
    if (message->shapes[i] >= message->n_shape_sizes)
      return false;
    uint32_t shape = reader->shapes[message->shapes[i]];
    reader->diagrams[i] = is_exact ? read_exact_diagram(reader, shape, message->table_sizes[i])
                                   : read_rounded_diagram(reader, shape, message->has_doubles[i]);
    if (reader->diagrams[i] == NO_HANDLE)
      return false;
  }
  return reader->used_doubles == message->n_doubles && reader->used_weights == message->n_move_weights &&
         reader->used_limbs == message->n_tables;
}

static bool read_message(Reader *reader, uint32_t *diagrams, size_t count, Arena *arena) {
  const Pnk__SwitchDiagrams *message = reader->message;
  reader->shapes = arena_allocate(arena, message->n_shape_sizes * sizeof(uint32_t));
  reader->diagrams = arena_allocate(arena, message->n_shapes * sizeof(uint32_t));
  bool is_valid = message->n_diagrams == count && are_below(message->diagrams, count, message->n_shapes) &&
                  read_shapes(reader) && read_diagrams(reader);
  for (size_t i = 0; i < count && is_valid; i++)
    diagrams[i] = reader->diagrams[message->diagrams[i]];
  return is_valid;
}

bool decode_hops(Hops *hops, const Bytes *bytes, uint32_t *diagrams, size_t count, Error *error) {
  Arena arena = {0};
  Reader reader = {hops, .message = unpack_message(&pnk__switch_diagrams__descriptor, bytes->items,
                                                   bytes->count, &arena, error)};
  if (reader.message)
    reader.weights =
        read_any_weights(reader.message->weights, hops->weights, TRUST_ARITHMETIC, &arena, error);
  bool is_valid = reader.weights && (read_message(&reader, diagrams, count, &arena) ||
                                     malformed(error, "a switch's diagram is malformed"));
  arena_release(&arena);
  return is_valid;
}
