#include "common/netkat/compile/simplification.h"

#include "common/netkat/compile/overrides.h"
#include "common/netkat/compile/statements.h"

typedef struct {
  Compiler *compiler;
  Value *values; // by field, plus one; 0 where it is unknown
  size_t count;  // of the fields that tests have made known
} Knowledge;

// Specialising copies the statement for each field.
static Program with_known_values(const Knowledge *known, Program statement) {
  enum { MOST_SPECIALISED_FIELDS = 16 };
  Compiler *compiler = known->compiler;
  FieldSet reads = facts_of(compiler, statement).reads;
  size_t left = MOST_SPECIALISED_FIELDS;
  FOR_EACH_FIELD (field, compiler->fields, reads)
    if (known->values[field] && left) {
      statement = specialise(&compiler->specialiser, statement, field, known->values[field] - 1);
      left--;
    }
  return statement;
}

static void learn_from(Knowledge *known, Program statement) {
  const ProgramNode *node = node_of(known->compiler, statement);
  if (node->kind == PROGRAM_TEST || node->kind == PROGRAM_ASSIGN) {
    known->count += node->kind == PROGRAM_TEST && !known->values[node->field];
    known->values[node->field] = node->value + 1;
    return;
  }
  FOR_EACH_FIELD (field, known->compiler->fields, facts_of(known->compiler, statement).writes)
    known->values[field] = 0;
}

// With few fields known and no such case, the diagram for all packets is no larger than the program, and its
// arms are jobs that the cache can keep for any packet.
static void propagate_values(Compiler *compiler, Span span) {
  Knowledge known = {compiler, .values = allocate_zeroed(fields_count(compiler->fields), sizeof(Value))};
  for (Program *statement = compiler->statements.items + span.from;
       statement < compiler->statements.items + span.to; statement++) {
    if (known.count >= MANY_FIELDS || facts_of(compiler, *statement).mixes_keys)
      *statement = with_known_values(&known, *statement);
    learn_from(&known, *statement);
  }
  free(known.values);
}

static bool may_gain_by_values(const Compiler *compiler, Span span) {
  for (size_t i = span.from + 1; i < span.to; i++)
    if (facts_of(compiler, statement_at(compiler, i)).mixes_keys ||
        node_of(compiler, statement_at(compiler, i - 1))->kind == PROGRAM_TEST)
      return true;
  return false;
}

void simplify_statements(Compiler *compiler, Span *span) {
  if (may_gain_by_values(compiler, *span))
    propagate_values(compiler, *span);
  Program *statements = compiler->statements.items;
  size_t kept = span->from;
  FieldSet flags = NO_FIELDS;
  for (size_t next = span->from; next < span->to;) {
    size_t run = overriding_run(compiler->programs, statements + next, span->to - next, flags);
    Program statement = run ? run_as_case(compiler->programs, statements + next, run) : statements[next];
    next += run ? run : 1;
    ProgramFacts facts = facts_of(compiler, statement);
    if (facts.is_random || sets_meet(compiler->fields, flags, facts.reads))
      flags = set_union(compiler->fields, flags, facts.writes);
    if (statement != SKIP)
      statements[kept++] = statement;
  }
  compiler->statements.count = span->to = kept;
}
