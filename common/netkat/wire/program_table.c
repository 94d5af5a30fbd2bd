#include "common/netkat/wire/program_table.h"

_Static_assert(PROGRAM_TEST == 2 && PROGRAM_CASE == 7 && PROGRAM_VAR == 12, "pnk.proto lists the kinds");

uint32_t write_program(ProgramWriter *writer, const Programs *programs, Program program) {
  uint32_t number = number_of(&writer->nodes, program);
  if (number != NO_HANDLE)
    return number;
  const ProgramNode *node = program_node(programs, program);
  for (size_t i = 0; i < node->count; i++)
    if (number_of(&writer->nodes, node->parts[i]) == NO_HANDLE)
      write_program(writer, programs, node->parts[i]);
  return numbering_add(&writer->nodes, program);
}

static void write_node(ProgramWriter *writer, const ProgramNode *node) {
  PUSH(writer->kinds, node->kind);
  PUSH(writer->fields, node->field);
  PUSH(writer->values, node->value);
  PUSH(writer->part_counts, node->count);
  for (size_t i = 0; i < node->count; i++) {
    PUSH(writer->parts, number_of(&writer->nodes, node->parts[i]));
    if (has_weights(node))
      PUSH(writer->part_weights, write_weight(&writer->weights, choice_weights(node)[i]));
  }
}

Pnk__ProgramTable *finish_programs(ProgramWriter *writer, const Programs *programs) {
  writer->kinds.count = writer->fields.count = writer->values.count = 0;
  writer->part_counts.count = writer->parts.count = writer->part_weights.count = 0;
  FOR_EACH (program, writer->nodes.members)
    write_node(writer, program_node(programs, *program));
  numbering_clear(&writer->nodes);
  Pnk__ProgramTable *table = &writer->message;
  pnk__program_table__init(table);
  LEND(*table, kinds, writer->kinds);
  LEND(*table, fields, writer->fields);
  LEND(*table, values, writer->values);
  LEND(*table, part_counts, writer->part_counts);
  LEND(*table, parts, writer->parts);
  LEND(*table, part_weights, writer->part_weights);
  table->weights = finish_weights(&writer->weights, programs->rationals);
  return table;
}

void program_writer_release(ProgramWriter *writer) {
  numbering_release(&writer->nodes);
  Handles *arrays[] = {&writer->kinds, &writer->fields, &writer->part_counts, &writer->parts,
                       &writer->part_weights};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    RELEASE(*arrays[i]);
  RELEASE(writer->values);
  weight_writer_release(&writer->weights);
}

typedef struct {
  const Pnk__ProgramTable *table;
  Programs *programs;
  const Rational *weights;
  Program *nodes;
  size_t used_parts, used_weights;
  Program *parts;         // of the current node
  Rational *part_weights; // likewise
  Error *error;
} Reader;

static bool takes_parts(uint32_t kind, size_t count) {
  switch (kind) {
  case PROGRAM_DROP:
  case PROGRAM_SKIP:
  case PROGRAM_TEST:
  case PROGRAM_ASSIGN: return count == 0;
  case PROGRAM_NOT:
  case PROGRAM_VAR: return count == 1;
  case PROGRAM_WHILE:
  case PROGRAM_DO_WHILE: return count == 2;
  case PROGRAM_OR:
  case PROGRAM_SEQUENCE: return count >= 2;
  case PROGRAM_CASE:
  case PROGRAM_PICK: return count >= 3 && count % 2 == 1;
  case PROGRAM_CHOICE: return count >= 1;
  default: return false;
  }
}

static bool must_be_predicate(ProgramKind kind, size_t part, size_t count) {
  bool has_guards =
      kind == PROGRAM_CASE || kind == PROGRAM_PICK || kind == PROGRAM_WHILE || kind == PROGRAM_DO_WHILE;
  return kind == PROGRAM_NOT || kind == PROGRAM_OR || (has_guards && part % 2 == 0 && part + 1 < count);
}

static bool read_parts(Reader *reader, size_t node, ProgramKind kind, size_t count) {
  size_t start = reader->used_parts;
  if (!claim(&reader->used_parts, count, reader->table->n_parts))
    return malformed(reader->error, "a program has parts missing");
  for (size_t i = 0; i < count; i++) {
    uint32_t part = reader->table->parts[start + i];
    if (part >= node)
      return malformed(reader->error, "a program comes before its part");
    reader->parts[i] = reader->nodes[part];
    if (must_be_predicate(kind, i, count) && !program_facts(reader->programs, reader->parts[i]).is_predicate)
      return malformed(reader->error, "a guard is not a predicate");
  }
  return true;
}

static bool read_part_weights(Reader *reader, ProgramKind kind, size_t count) {
  size_t start = reader->used_weights;
  if (!claim(&reader->used_weights, count, reader->table->n_part_weights))
    return malformed(reader->error, "a choice or a pick has weights missing");
  Rational total = RATIONAL_ZERO;
  for (size_t i = 0; i < count; i++) {
    uint32_t weight = reader->table->part_weights[start + i];
    if (weight >= reader->table->weights->n_lengths / 2)
      return malformed(reader->error, "a choice or a pick has an unknown weight");
    reader->part_weights[i] = reader->weights[weight];
    if (kind == PROGRAM_CHOICE)
      total = rational_add(reader->programs->rationals, total, reader->part_weights[i]);
    else if ((reader->part_weights[i] != RATIONAL_ZERO) != must_be_predicate(kind, i, count))
      return malformed(reader->error, "the weights of a pick are not those of its guards");
  }
  return kind != PROGRAM_CHOICE || total == RATIONAL_ONE ||
         malformed(reader->error, "the weights of a choice do not sum to 1");
}

static bool read_node(Reader *reader, size_t node) {
  uint32_t kind = reader->table->kinds[node];
  Field field = reader->table->fields[node];
  Value value = reader->table->values[node];
  size_t count = reader->table->part_counts[node];
  if (!takes_parts(kind, count))
    return run_failed(reader->error, "no program has kind %u and %zu parts", kind, count);
  bool has_field = kind == PROGRAM_TEST || kind == PROGRAM_ASSIGN || kind == PROGRAM_VAR;
  if (has_field
          ? field == CHOSEN_ARM_FIELD || field >= fields_count(reader->programs->fields) || value > INT64_MAX
          : field || value > (kind == PROGRAM_PICK))
    return malformed(reader->error, "a program's field or value is out of range");
  bool is_weighted = kind == PROGRAM_CHOICE || (kind == PROGRAM_PICK && value);
  if (!read_parts(reader, node, kind, count) || (is_weighted && !read_part_weights(reader, kind, count)))
    return false;
  reader->nodes[node] = program_make(reader->programs, kind, field, value, reader->parts,
                                     is_weighted ? reader->part_weights : NULL, count);
  ProgramFacts facts = program_facts(reader->programs, reader->nodes[node]);
  return (facts.depth <= DEEPEST_PROGRAM && facts.size <= LARGEST_PROGRAM) ||
         malformed(reader->error, "a program is too deep or too large");
}

Program *read_programs(const Pnk__ProgramTable *table, Programs *programs, Arena *arena, Error *error) {
  size_t count = table->n_kinds;
  if (table->n_fields != count || table->n_values != count || table->n_part_counts != count)
    return malformed(error, "the arrays of the programs differ in length"), NULL;
  Reader reader = {
      .table = table,
      .programs = programs,
      .weights = read_weights(table->weights, programs->rationals, CHECK_ARITHMETIC, arena, error),
      .nodes = arena_allocate(arena, count * sizeof(Program)),
      .parts = arena_allocate(arena, table->n_parts * sizeof(Program)),
      .part_weights = arena_allocate(arena, table->n_part_weights * sizeof(Rational)),
      .error = error,
  };
  if (!reader.weights)
    return NULL;
  for (size_t node = 0; node < count; node++)
    if (!read_node(&reader, node))
      return NULL;
  if (reader.used_parts != table->n_parts || reader.used_weights != table->n_part_weights)
    return malformed(error, "the programs have parts left over"), NULL;
  return reader.nodes;
}
