#include "common/netkat/compile/renaming.h"

typedef struct {
  Programs *programs;
  Field *current;         // by field of the source: what stands for it here
  uint32_t scope, scopes; // the first names the contents of `current`
  Memo shadows;           // by the field that one hides
  Memo renamed;           // by program and scope
  bool is_full;
} Renamer;

static Program rename_in(Renamer *renamer, Program program);

static Field shadow_of(Renamer *renamer, Field outer) {
  Fields *fields = renamer->programs->fields;
  MemoKey key = {outer, 0, 0};
  Field shadow = memo_find(&renamer->shadows, key);
  if (shadow != NO_HANDLE)
    return shadow;
  char *name = format_string("var%u", outer);
  shadow = hidden_field(fields, name);
  free(name);
  renamer->is_full |= shadow == NO_FIELD;
  if (shadow == NO_FIELD)
    return outer;
  if (has_range(fields, outer))
    declare_range(fields, shadow, field_range(fields, outer));
  return memo_store(&renamer->shadows, key, shadow);
}

static Program rename_var(Renamer *renamer, const ProgramNode *node) {
  Field outer = renamer->current[node->field];
  uint32_t outer_scope = renamer->scope;
  Field shadow = renamer->current[node->field] = shadow_of(renamer, outer);
  renamer->scope = ++renamer->scopes;
  Program body = rename_in(renamer, node->parts[0]);
  renamer->current[node->field] = outer;
  renamer->scope = outer_scope;
  return program_then(renamer->programs, program_assign(renamer->programs, shadow, node->value), body);
}

static Program rename_atom(const Renamer *renamer, const ProgramNode *node, FieldSet reads) {
  Expressions *table = &renamer->programs->expressions;
  Value value = node->value;
  if (node->kind == PROGRAM_COMPARISON || node->kind == PROGRAM_COMPUTATION)
    FOR_EACH_FIELD (field, table->fields, reads)
      value = expression_replace(table, (Expression)value, expression_of_field(table, field),
                                 expression_of_field(table, renamer->current[field]));
  return program_make(renamer->programs, node->kind, renamer->current[node->field], value, NULL, NULL, 0);
}

static Program rename_parts(Renamer *renamer, const ProgramNode *node) {
  Program *parts = allocate(node->count, sizeof *parts);
  for (size_t i = 0; i < node->count; i++)
    parts[i] = rename_in(renamer, node->parts[i]);
  Program program = program_rebuild(renamer->programs, node, parts);
  free(parts);
  return program;
}

static Program rename_in(Renamer *renamer, Program program) {
  const ProgramNode *node = program_node(renamer->programs, program);
  if (!node->count && !renamer->scope)
    return program;
  MemoKey key = {program, renamer->scope, 0};
  Program renamed = memo_find(&renamer->renamed, key);
  if (renamed != NO_PROGRAM)
    return renamed;
  if (!node->count)
    renamed = rename_atom(renamer, node, program_facts(renamer->programs, program).reads);
  else
    renamed = node->kind == PROGRAM_VAR ? rename_var(renamer, node) : rename_parts(renamer, node);
  programs_share_place(renamer->programs, program, renamed);
  return memo_store(&renamer->renamed, key, renamed);
}

Program without_vars(Programs *programs, Program program) {
  uint32_t count = fields_count(programs->fields);
  Renamer renamer = {programs, .current = allocate(count, sizeof(Field))};
  for (Field field = 0; field < count; field++)
    renamer.current[field] = field;
  program = rename_in(&renamer, program);
  free(renamer.current);
  memo_release(&renamer.shadows);
  memo_release(&renamer.renamed);
  return renamer.is_full ? NO_PROGRAM : program;
}
