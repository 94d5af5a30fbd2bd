#include "common/netkat/lang/facts.h"

static const ProgramFacts *part_facts(const Programs *programs, const ProgramNode *node, size_t index) {
  return &programs->facts.items[node->parts[index]];
}

// What every kind of node inherits alike.
static ProgramFacts inherited_facts(const Programs *programs, const ProgramNode *node) {
  uint64_t size = 1;
  uint32_t widest_case = 0;
  uint16_t depth = 0;
  FieldSet writes = NO_FIELDS;
  bool is_predicate = true;
  bool has_loop = false;
  bool has_pick = false;
  bool is_random = false;
  bool has_expression = false;
  bool has_cost = false;
  bool mixes_keys = false;
  for (size_t i = 0; i < node->count; i++) {
    const ProgramFacts *part = part_facts(programs, node, i);
    size += part->size;
    writes = set_union(programs->fields, writes, part->writes);
    is_predicate &= part->is_predicate;
    depth = part->depth > depth ? part->depth : depth;
    has_expression |= part->has_expression;
    has_cost |= part->has_cost;
    if (part->size == 1)
      continue;
    widest_case = part->widest_case > widest_case ? part->widest_case : widest_case;
    mixes_keys |= part->mixes_keys;
    has_loop |= part->has_loop;
    has_pick |= part->has_pick;
    is_random |= part->is_random;
  }
  return (ProgramFacts){.writes = writes,
                        .size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX,
                        .widest_case = widest_case,
                        .depth = depth + (depth < UINT16_MAX),
                        .is_predicate = is_predicate,
                        .has_loop = has_loop,
                        .has_pick = has_pick,
                        .is_random = is_random,
                        .has_expression = has_expression,
                        .has_cost = has_cost,
                        .mixes_keys = mixes_keys};
}

static void add_step(Fields *fields, ProgramFacts *facts, const ProgramFacts *step) {
  facts->reads = set_union(fields, facts->reads, set_difference(fields, step->reads, facts->kills));
  facts->kills = set_union(fields, facts->kills, step->kills);
  facts->may_drop |= step->may_drop;
}

static bool mixes_keys(const Programs *programs, const ProgramNode *node) {
  enum { MOST_CHANGES = 16 };
  size_t changes = 0;
  for (size_t arm = 1; arm < arm_count(node) && changes <= MOST_CHANGES; arm++)
    changes += part_facts(programs, node, 2 * arm)->reads != part_facts(programs, node, 2 * arm - 2)->reads;
  return changes > MOST_CHANGES;
}

// For a case, a pick or a choice: one of the parts that are no guards runs.
static void add_alternatives(const Programs *programs, ProgramFacts *facts, const ProgramNode *node) {
  FieldSet reads = NO_FIELDS;
  FieldSet kills = ALL_FIELDS;
  bool may_drop = false;
  size_t guarded = node->kind == PROGRAM_CHOICE ? 0 : node->count - 1;
  for (size_t i = 0; i < node->count; i++) {
    if (i < guarded)
      reads = set_union(programs->fields, reads, part_facts(programs, node, i++)->reads);
    const ProgramFacts *arm = part_facts(programs, node, i);
    reads = set_union(programs->fields, reads, arm->reads);
    kills = set_intersection(programs->fields, kills, arm->kills);
    may_drop |= arm->may_drop;
  }
  facts->reads = reads;
  facts->kills = kills;
  facts->may_drop = may_drop;
  facts->mixes_keys |= node->kind == PROGRAM_CASE && mixes_keys(programs, node);
  facts->has_pick |= node->kind == PROGRAM_PICK;
  facts->is_random |= node->kind != PROGRAM_CASE;
  if (node->kind == PROGRAM_CASE && arm_count(node) > facts->widest_case)
    facts->widest_case = (uint32_t)arm_count(node);
}

static void add_reads_of_parts(const Programs *programs, ProgramFacts *facts, const ProgramNode *node) {
  for (size_t i = 0; i < node->count; i++)
    facts->reads = set_union(programs->fields, facts->reads, part_facts(programs, node, i)->reads);
  facts->may_drop = true;
}

static void hide_local_field(Fields *fields, ProgramFacts *facts, Field field) {
  FieldSet local = set_of(fields, field);
  facts->reads = set_difference(fields, facts->reads, local);
  facts->writes = set_difference(fields, facts->writes, local);
  if (facts->kills != ALL_FIELDS) // which says that no packet comes out
    facts->kills = set_difference(fields, facts->kills, local);
}

static ProgramFacts facts_of_atom(const Programs *programs, const ProgramNode *node) {
  ProgramKind kind = node->kind;
  bool assigns = kind == PROGRAM_ASSIGN || kind == PROGRAM_COMPUTATION;
  bool has_expression = kind == PROGRAM_COMPARISON || kind == PROGRAM_COMPUTATION;
  FieldSet assigned = assigns ? set_of(programs->fields, node->field) : NO_FIELDS;
  FieldSet reads = kind == PROGRAM_TEST ? set_of(programs->fields, node->field) : NO_FIELDS;
  if (has_expression)
    reads = expression_node(&programs->expressions, (Expression)node->value)->reads;
  return (ProgramFacts){.reads = reads,
                        .writes = assigned,
                        .kills = kind == PROGRAM_DROP ? ALL_FIELDS : assigned,
                        .size = 1,
                        .depth = 1,
                        .is_predicate = !assigns && kind != PROGRAM_COST,
                        .may_drop = kind == PROGRAM_DROP || kind == PROGRAM_TEST || has_expression,
                        .has_expression = has_expression,
                        .has_cost = kind == PROGRAM_COST};
}

ProgramFacts gather_facts(const Programs *programs, const ProgramNode *node) {
  Fields *fields = programs->fields;
  if (!node->count)
    return facts_of_atom(programs, node);
  ProgramKind kind = node->kind;
  ProgramFacts facts = inherited_facts(programs, node);
  facts.is_predicate &= kind == PROGRAM_NOT || kind == PROGRAM_OR || kind == PROGRAM_SEQUENCE;
  facts.has_loop |= kind == PROGRAM_WHILE || kind == PROGRAM_DO_WHILE;
  switch (kind) {
  case PROGRAM_SEQUENCE:
    for (size_t i = 0; i < node->count; i++)
      add_step(fields, &facts, part_facts(programs, node, i));
    break;
  case PROGRAM_CASE:
  case PROGRAM_PICK:
  case PROGRAM_CHOICE: add_alternatives(programs, &facts, node); break;
  case PROGRAM_DO_WHILE:
    add_step(fields, &facts, part_facts(programs, node, 1));
    add_step(fields, &facts, part_facts(programs, node, 0));
    facts.kills = part_facts(programs, node, 1)->kills;
    facts.may_drop = true;
    break;
  case PROGRAM_VAR:
    add_step(fields, &facts, part_facts(programs, node, 0));
    hide_local_field(fields, &facts, node->field);
    break;
  default: add_reads_of_parts(programs, &facts, node);
  }
  return facts;
}
