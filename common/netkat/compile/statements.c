// Statements are pushed last first, since liveness flows that way, and then turned round.
#include "common/netkat/compile/statements.h"

// Named programs can double a sequence again and again, so not every nested one is expanded.
enum { LONGEST_EXPANSION = 50000, LARGEST_ALWAYS_EXPANDED = 1000 };

typedef struct {
  Compiler *compiler;
  Program whole;
  size_t base;
  size_t accounted; // the statements that `live` has been carried back over
  FieldSet live;
} Flattening;

static FieldSet live_here(Flattening *work) {
  Compiler *compiler = work->compiler;
  for (; work->accounted < compiler->statements.count; work->accounted++)
    work->live = live_before(compiler->programs, statement_at(compiler, work->accounted), work->live);
  return work->live;
}

static void push_reversed(Flattening *work, Program program);

static void push_local_variable(Flattening *work, const ProgramNode *node) {
  Compiler *compiler = work->compiler;
  Program body = node->parts[0];
  // Specialising copies the body, which is too much to do at each level of a deep nest.
  enum { DEEPEST_SPECIALISED = 128 };
  bool is_constant = facts_of(compiler, body).depth <= DEEPEST_SPECIALISED &&
                     !facts_of(compiler, body).has_expression &&
                     !set_has(compiler->fields, facts_of(compiler, body).writes, node->field);
  if (is_constant)
    body = specialise(&compiler->specialiser, body, node->field, node->value);
  push_reversed(work, body);
  if (!is_constant)
    PUSH(compiler->statements, program_assign(compiler->programs, node->field, node->value));
}

// Left whole, such a sequence is compiled once for each doubling.
static bool is_huge_repetition(const Compiler *compiler, Program sequence) {
  const ProgramNode *node = node_of(compiler, sequence);
  return facts_of(compiler, sequence).size > LONGEST_EXPANSION && node->parts[0] == node->parts[1];
}

static bool gains_by_expansion(Flattening *work, Program sequence) {
  Fields *fields = work->compiler->fields;
  ProgramFacts facts = facts_of(work->compiler, sequence);
  if (sequence != work->whole && is_huge_repetition(work->compiler, sequence))
    return false;
  if (sequence == work->whole || facts.has_loop)
    return true;
  // A pick that takes its flags from no outer statement and leaves them to none is compiled once for all its
  // uses.
  if (facts.has_pick)
    return set_size(fields, facts.reads) >= MANY_FIELDS ||
           share_many_fields(work->compiler, facts.writes, live_here(work));
  return facts.size <= LARGEST_ALWAYS_EXPANDED ||
         set_size(fields, set_union(fields, facts.reads, facts.writes)) >= MANY_FIELDS;
}

// No packet gets past a statement that is said to overwrite every field, so those after it are left out.
static void push_statement(Flattening *work, Program program) {
  if (facts_of(work->compiler, program).kills == ALL_FIELDS)
    work->compiler->statements.count = work->accounted = work->base;
  PUSH(work->compiler->statements, program);
}

static void push_reversed(Flattening *work, Program program) {
  Compiler *compiler = work->compiler;
  const ProgramNode *node = node_of(compiler, program);
  bool has_room = compiler->statements.count - work->base < LONGEST_EXPANSION;
  if (has_room && node->kind == PROGRAM_SEQUENCE && gains_by_expansion(work, program))
    for (size_t i = node->count; i--;)
      push_reversed(work, node->parts[i]);
  else if (has_room && node->kind == PROGRAM_VAR && !set_has(compiler->fields, live_here(work), node->field))
    push_local_variable(work, node);
  else if (program != SKIP)
    push_statement(work, program);
}

Span push_statements(Compiler *compiler, Program program, FieldSet live) {
  size_t base = compiler->statements.count;
  push_reversed(&(Flattening){compiler, program, base, base, live}, program);
  Span span = {base, compiler->statements.count};
  for (size_t low = span.from, high = span.to; low + 1 < high; low++, high--) {
    Program swapped = statement_at(compiler, low);
    compiler->statements.items[low] = statement_at(compiler, high - 1);
    compiler->statements.items[high - 1] = swapped;
  }
  return span;
}

FieldSet *liveness_along(Compiler *compiler, Span span, FieldSet live_after) {
  FieldSet *live = allocate(span.to - span.from + 1, sizeof *live);
  live[span.to - span.from] = live_after;
  for (size_t i = span.to - span.from; i--;)
    live[i] = live_before(compiler->programs, statement_at(compiler, span.from + i), live[i + 1]);
  return live;
}

void replace_statements(Compiler *compiler, Span *span, Span region, Program statement) {
  Program *statements = compiler->statements.items;
  statements[region.from] = statement;
  memmove(statements + region.from + 1, statements + region.to, (span->to - region.to) * sizeof *statements);
  compiler->statements.count = span->to -= region.to - region.from - 1;
}
