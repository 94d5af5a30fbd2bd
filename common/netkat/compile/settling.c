#include "common/netkat/compile/settling.h"

typedef struct {
  Evaluator *evaluator;
  Programs *programs;
  Handles parts; // a stack
  Memo large;    // a shared part would otherwise be walked once for each use
} Settler;

static Program settle_in(Settler *settler, Program program, FieldSet known);

static Program with_known_values(const Settler *settler, const ProgramNode *node, FieldSet known) {
  Programs *programs = settler->programs;
  Expressions *table = &programs->expressions;
  Expression expression = (Expression)node->value;
  FOR_EACH_FIELD (field, programs->fields, known) {
    Value value = settler->evaluator->value_of(settler->evaluator->packet, field);
    expression = expression_replace(table, expression, expression_of_field(table, field),
                                    expression_of_integer(table, (int64_t)value));
  }
  return node->kind == PROGRAM_COMPARISON ? program_comparison(programs, expression)
                                          : program_computation(programs, node->field, expression);
}

// Pushes the statements that are left. False if one of them drops every packet.
static bool settle_statements(Settler *settler, const ProgramNode *node, FieldSet known) {
  Programs *programs = settler->programs;
  for (size_t i = 0; i < node->count; i++) {
    Program part = settle_in(settler, node->parts[i], known);
    if (part == DROP)
      return false;
    if (part != SKIP)
      PUSH(settler->parts, part);
    known = set_difference(programs->fields, known, program_facts(programs, part).writes);
  }
  return true;
}

// Pushes the parts of a case that are left.
static void settle_arms(Settler *settler, const ProgramNode *node, FieldSet known) {
  Program otherwise = otherwise_part(node);
  for (size_t arm = 0; arm < arm_count(node); arm++) {
    Program guard = settle_in(settler, arm_guard(node, arm), known);
    if (guard == SKIP) {
      otherwise = arm_body(node, arm);
      break;
    }
    if (guard != DROP) {
      PUSH(settler->parts, guard);
      PUSH(settler->parts, settle_in(settler, arm_body(node, arm), known));
    }
  }
  PUSH(settler->parts, settle_in(settler, otherwise, known));
}

static Program settle_parts(Settler *settler, const ProgramNode *node, FieldSet known) {
  size_t base = settler->parts.count;
  bool may_pass = true;
  if (node->kind == PROGRAM_SEQUENCE)
    may_pass = settle_statements(settler, node, known);
  else if (node->kind == PROGRAM_CASE)
    settle_arms(settler, node, known);
  else
    for (size_t i = 0; i < node->count; i++) {
      bool is_ruled_out = node->kind == PROGRAM_PICK && i % 2 && LAST(settler->parts) == DROP;
      PUSH(settler->parts, is_ruled_out ? DROP : settle_in(settler, node->parts[i], known));
    }
  const Program *parts = RESERVE(settler->parts, 1) + base;
  size_t count = settler->parts.count - base;
  settler->parts.count = base;
  if (node->kind == PROGRAM_SEQUENCE)
    return may_pass ? program_sequence(settler->programs, parts, count) : DROP;
  return node->kind == PROGRAM_CASE ? program_case(settler->programs, parts, count)
                                    : program_rebuild(settler->programs, node, parts);
}

static Program settle_in(Settler *settler, Program program, FieldSet known) {
  enum { LARGEST_WALKED_AGAIN = 256 };
  Programs *programs = settler->programs;
  ProgramFacts facts = program_facts(programs, program);
  known = set_intersection(programs->fields, known, facts.reads);
  if (known == NO_FIELDS)
    return program;
  const ProgramNode *node = program_node(programs, program);
  if (known == facts.reads && facts.is_predicate && facts.size <= LARGEST_WALKED_AGAIN)
    return predicate_holds(settler->evaluator, program) ? SKIP : DROP;
  if (known == facts.reads && node->kind == PROGRAM_COMPUTATION) {
    Value value = computed_value(settler->evaluator, node);
    return value == OTHER_VALUE ? DROP : program_assign(programs, node->field, value);
  }
  if (!node->count)
    return with_known_values(settler, node, known);
  if (facts.size <= LARGEST_WALKED_AGAIN)
    return settle_parts(settler, node, known);
  MemoKey key = {program, known, 0};
  Program settled = memo_find(&settler->large, key);
  return settled != NO_PROGRAM ? settled
                               : memo_store(&settler->large, key, settle_parts(settler, node, known));
}

Program settle(Evaluator *evaluator, Program program, FieldSet known) {
  Settler settler = {.evaluator = evaluator, .programs = evaluator->programs};
  program = settle_in(&settler, program, known);
  RELEASE(settler.parts);
  memo_release(&settler.large);
  return program;
}
