#include "common/netkat/compile/fusion.h"

#include "common/netkat/compile/statements.h"

#include <string.h>

static bool is_anchor(const Compiler *compiler, Program statement, bool in_loop) {
  const ProgramNode *node = node_of(compiler, statement);
  if (node->kind != PROGRAM_CASE || arm_count(node) < 2)
    return false;
  ProgramFacts facts = facts_of(compiler, statement);
  return in_loop || facts.has_pick || set_size(compiler->fields, facts.writes) >= MANY_FIELDS;
}

static Field highest_of(const Compiler *compiler, FieldSet fields) {
  Field highest = NO_FIELD;
  FOR_EACH_FIELD (field, compiler->fields, fields)
    if (field_level(compiler->diagrams, field) < field_level(compiler->diagrams, highest))
      highest = field;
  return highest;
}

static bool is_barrier(const Compiler *compiler, Program statement) {
  return facts_of(compiler, statement).has_loop && node_of(compiler, statement)->kind != PROGRAM_CASE;
}

// The statements around the anchor that see one value of `field`, from the first that feeds them to the
// last that tests it.
static Span region_around(const Compiler *compiler, Span span, size_t anchor, Field field) {
  Fields *fields = compiler->fields;
  Span region = {anchor, anchor};
  FieldSet read = NO_FIELDS;
  for (size_t i = anchor; i < span.to && !is_barrier(compiler, statement_at(compiler, i)); i++) {
    ProgramFacts facts = facts_of(compiler, statement_at(compiler, i));
    if (set_has(fields, facts.reads, field)) {
      region.to = i + 1;
      read = set_union(fields, read, facts.reads);
    }
    if (set_has(fields, facts.writes, field))
      break;
  }
  for (size_t i = anchor; i-- > span.from && !is_barrier(compiler, statement_at(compiler, i));) {
    FieldSet written = facts_of(compiler, statement_at(compiler, i)).writes;
    if (set_has(fields, written, field))
      break;
    region.from = sets_meet(fields, written, read) ? i : region.from;
  }
  return region;
}

// NO_PROGRAM if knowing the field decides nothing.
static Program split_on(Compiler *compiler, Program program, Field field) {
  Program otherwise = specialise(&compiler->specialiser, program, field, OTHER_VALUE);
  if (otherwise == program)
    return NO_PROGRAM;
  Values values = values_tested_on_arrival(compiler->programs, program, field);
  Handles parts = {0};
  FOR_EACH (value, values) {
    PUSH(parts, program_test(compiler->programs, field, *value));
    PUSH(parts, specialise(&compiler->specialiser, program, field, *value));
  }
  PUSH(parts, otherwise);
  Program split = program_case(compiler->programs, parts.items, parts.count);
  RELEASE(parts);
  RELEASE(values);
  return split;
}

static void fuse(Compiler *compiler, Span *span, bool in_loop) {
  for (size_t i = span->from; i < span->to && span->from + 1 < span->to; i++) {
    if (!is_anchor(compiler, statement_at(compiler, i), in_loop))
      continue;
    Field field = highest_of(compiler, facts_of(compiler, statement_at(compiler, i)).reads);
    Span region = field == NO_FIELD ? (Span){i, i} : region_around(compiler, *span, i, field);
    Program fused = region.from + 1 < region.to ? split_on(compiler, span_as_program(compiler, region), field)
                                                : NO_PROGRAM;
    if (fused == NO_PROGRAM)
      continue;
    replace_statements(compiler, span, region, fused);
    i = region.from;
  }
}

void fuse_cases(Compiler *compiler, Span *span) { fuse(compiler, span, false); }

Program fuse_loop_body(Compiler *compiler, Program loop) {
  const ProgramNode *node = node_of(compiler, loop);
  Span body = push_statements(compiler, node->parts[1], ALL_FIELDS);
  size_t end = body.to;
  fuse(compiler, &body, true);
  if (body.to < end)
    loop = program_rebuild(compiler->programs, node,
                           (Program[]){node->parts[0], span_as_program(compiler, body)});
  compiler->statements.count = body.from;
  return loop;
}

// `common; while guard do (start; common)`, as a loop that stops between `common` and `start`.
static Program rotated(Compiler *compiler, Program common, Program guard, Program start) {
  Programs *programs = compiler->programs;
  Program go_on = program_then(programs, start, program_assign(programs, REPEAT_FIELD, 1));
  Program decide = program_if(programs, guard, go_on, program_assign(programs, REPEAT_FIELD, 0));
  Program loop = program_do_while(programs, program_then(programs, common, decide),
                                  program_test(programs, REPEAT_FIELD, 1));
  return program_var(programs, REPEAT_FIELD, 0, loop);
}

static Program rotate_at(Compiler *compiler, Span span, size_t position) {
  const ProgramNode *loop = node_of(compiler, statement_at(compiler, position));
  Span body = push_statements(compiler, loop->parts[1], ALL_FIELDS);
  size_t shared = 0;
  while (shared < position - span.from && shared < body.to - body.from &&
         statement_at(compiler, position - 1 - shared) == statement_at(compiler, body.to - 1 - shared))
    shared++;
  Program common = span_as_program(compiler, (Span){position - shared, position});
  Program start = span_as_program(compiler, (Span){body.from, body.to - shared});
  compiler->statements.count = body.from;
  if (!share_many_fields(compiler, facts_of(compiler, common).writes, facts_of(compiler, start).reads))
    return NO_PROGRAM;
  Program parts[] = {span_as_program(compiler, (Span){span.from, position - shared}),
                     rotated(compiler, common, loop->parts[0], start),
                     span_as_program(compiler, (Span){position + 1, span.to})};
  return program_sequence(compiler->programs, parts, LENGTH(parts));
}

Program rotate_loop(Compiler *compiler, Span span) {
  Program result = NO_PROGRAM;
  for (size_t i = span.from + 1; i < span.to && result == NO_PROGRAM; i++)
    if (node_of(compiler, statement_at(compiler, i))->kind == PROGRAM_WHILE)
      result = rotate_at(compiler, span, i);
  return result;
}

static Program rotate_below(Compiler *compiler, Program program, Memo *done) {
  MemoKey key = {program, 0, 0};
  Program result = facts_of(compiler, program).has_loop ? memo_find(done, key) : program;
  if (result != NO_PROGRAM)
    return result;
  const ProgramNode *node = node_of(compiler, program);
  if (node->kind == PROGRAM_SEQUENCE) {
    Span span = push_statements(compiler, program, ALL_FIELDS);
    result = rotate_loop(compiler, span);
    compiler->statements.count = span.from;
  }
  node = result == NO_PROGRAM ? node : node_of(compiler, result);
  Program *parts = allocate(node->count, sizeof *parts);
  for (size_t i = 0; i < node->count; i++)
    parts[i] = rotate_below(compiler, node->parts[i], done);
  result = program_rebuild(compiler->programs, node, parts);
  free(parts);
  return memo_store(done, key, result);
}

Program rotate_all_loops(Programs *programs, Program program) {
  Compiler *scratch = context_new(programs, (CompilerOptions){0}, NULL, 0);
  Memo done = {0};
  program = rotate_below(scratch, program, &done);
  memo_release(&done);
  context_free(scratch);
  return program;
}
