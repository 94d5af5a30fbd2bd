#include "common/lang/program.h"

#include <assert.h>
#include <string.h>

Programs *programs_new(void) {
  Programs *programs = allocate_zeroed(1, sizeof *programs);
  programs->fields = fields_new();
  programs->rationals = rationals_new();
  program_make(programs, PROGRAM_DROP, 0, 0, NULL, NULL, 0);
  program_make(programs, PROGRAM_SKIP, 0, 0, NULL, NULL, 0);
  return programs;
}

void programs_free(Programs *programs) {
  if (!programs)
    return;
  fields_free(programs->fields);
  rationals_free(programs->rationals);
  interner_release(&programs->nodes);
  RELEASE(programs->facts);
  RELEASE(programs->scratch);
  free(programs);
}

static bool can_be_predicate(ProgramKind kind) {
  return kind == PROGRAM_DROP || kind == PROGRAM_SKIP || kind == PROGRAM_TEST || kind == PROGRAM_NOT ||
         kind == PROGRAM_OR || kind == PROGRAM_SEQUENCE || kind == PROGRAM_PARAMETER;
}

static bool has_arms(const ProgramNode *node) {
  return node->kind == PROGRAM_CASE || node->kind == PROGRAM_PICK;
}

static bool is_guard(const ProgramNode *node, size_t index) {
  return has_arms(node) && index % 2 == 0 && index + 1 < node->count;
}

static void add_flow_of_part(Fields *fields, ProgramFacts *facts, const ProgramNode *node, size_t index,
                             const ProgramFacts *part) {
  bool in_sequence = node->kind == PROGRAM_SEQUENCE;
  FieldSet exposed = in_sequence ? set_difference(fields, part->reads, facts->kills) : part->reads;
  facts->reads = set_union(fields, facts->reads, exposed);
  facts->writes = set_union(fields, facts->writes, part->writes);
  if (in_sequence)
    facts->kills = set_union(fields, facts->kills, part->kills);
  else if (node->kind == PROGRAM_CHOICE || (has_arms(node) && !is_guard(node, index)))
    facts->kills = set_intersection(fields, facts->kills, part->kills);
}

static void add_own_flow(const Programs *programs, ProgramFacts *facts, const ProgramNode *node) {
  Fields *fields = programs->fields;
  if (node->kind == PROGRAM_TEST) {
    facts->reads = set_of(fields, node->field);
  } else if (node->kind == PROGRAM_ASSIGN) {
    facts->writes = facts->kills = set_of(fields, node->field);
  } else if (node->kind == PROGRAM_DO_WHILE) {
    ProgramFacts body = program_facts(programs, node->parts[1]);
    FieldSet guarded = set_difference(fields, program_facts(programs, node->parts[0]).reads, body.kills);
    facts->reads = set_union(fields, body.reads, guarded);
    facts->kills = body.kills;
  } else if (node->kind == PROGRAM_VAR) {
    FieldSet local = set_of(fields, node->field);
    facts->reads = set_difference(fields, facts->reads, local);
    facts->writes = set_difference(fields, facts->writes, local);
    facts->kills = set_difference(fields, program_facts(programs, node->parts[0]).kills, local);
  }
}

static ProgramFacts gather_facts(const Programs *programs, const ProgramNode *node) {
  ProgramKind kind = node->kind;
  bool kills_what_all_arms_kill =
      kind == PROGRAM_DROP || kind == PROGRAM_CASE || kind == PROGRAM_PICK || kind == PROGRAM_CHOICE;
  ProgramFacts facts = {.kills = kills_what_all_arms_kill ? ALL_FIELDS : NO_FIELDS,
                        .widest_case = kind == PROGRAM_CASE ? (uint32_t)arm_count(node) : 0,
                        .is_predicate = can_be_predicate(kind),
                        .has_loop = kind == PROGRAM_WHILE || kind == PROGRAM_DO_WHILE,
                        .has_pick = kind == PROGRAM_PICK,
                        .may_drop =
                            kind != PROGRAM_SKIP &&
                            (can_be_predicate(kind) || kind == PROGRAM_WHILE || kind == PROGRAM_DO_WHILE) &&
                            kind != PROGRAM_SEQUENCE,
                        .is_random = kind == PROGRAM_PICK || kind == PROGRAM_CHOICE,
                        .has_parameter = kind == PROGRAM_PARAMETER};
  uint64_t size = 1;
  for (size_t i = 0; i < node->count; i++) {
    const ProgramFacts *part = &programs->facts.items[node->parts[i]];
    add_flow_of_part(programs->fields, &facts, node, i, part);
    size += part->size;
    facts.widest_case = part->widest_case > facts.widest_case ? part->widest_case : facts.widest_case;
    facts.depth = part->depth > facts.depth ? part->depth : facts.depth;
    facts.is_predicate &= part->is_predicate;
    facts.has_loop |= part->has_loop;
    facts.is_random |= part->is_random;
    facts.may_drop |= part->may_drop && !is_guard(node, i);
    facts.has_pick |= part->has_pick;
    facts.has_parameter |= part->has_parameter;
  }
  facts.size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
  facts.depth += facts.depth < UINT16_MAX;
  add_own_flow(programs, &facts, node);
  return facts;
}

Program program_make(Programs *programs, ProgramKind kind, Field field, Value value, const Program *parts,
                     const Rational *weights, size_t count) {
  assert(field < MOST_FIELDS && (kind == PROGRAM_CHOICE) == (weights != NULL));
  size_t size = sizeof(ProgramNode) + (weights ? 2 : 1) * count * sizeof(Program);
  ProgramNode *node = (ProgramNode *)RESERVE(programs->scratch, size / sizeof(uint64_t) + 1);
  *node = (ProgramNode){value, (uint16_t)kind, (uint16_t)field, (uint32_t)count};
  for (size_t i = 0; i < count; i++)
    node->parts[i] = parts[i];
  if (weights)
    memcpy(node->parts + count, weights, count * sizeof *weights);
  Program program = intern(&programs->nodes, node, size);
  if (program == programs->facts.count)
    PUSH(programs->facts, gather_facts(programs, node));
  return program;
}

Program program_rebuild(Programs *programs, const ProgramNode *model, const Program *parts) {
  const Rational *weights = model->kind == PROGRAM_CHOICE ? choice_weights(model) : NULL;
  return program_make(programs, model->kind, model->field, model->value, parts, weights, model->count);
}

static Program from_parts(Programs *programs, ProgramKind kind, const Program *parts, size_t count) {
  return program_make(programs, kind, 0, 0, parts, NULL, count);
}

Program program_test(Programs *programs, Field field, Value value) {
  return program_make(programs, PROGRAM_TEST, field, value, NULL, NULL, 0);
}

Program program_assign(Programs *programs, Field field, Value value) {
  return program_make(programs, PROGRAM_ASSIGN, field, value, NULL, NULL, 0);
}

Program program_not(Programs *programs, Program predicate) {
  return from_parts(programs, PROGRAM_NOT, &predicate, 1);
}

Program program_while(Programs *programs, Program guard, Program body) {
  return from_parts(programs, PROGRAM_WHILE, (Program[]){guard, body}, 2);
}

Program program_do_while(Programs *programs, Program body, Program guard) {
  return from_parts(programs, PROGRAM_DO_WHILE, (Program[]){guard, body}, 2);
}

Program program_var(Programs *programs, Field field, Value value, Program body) {
  return program_make(programs, PROGRAM_VAR, field, value, &body, NULL, 1);
}

Program program_if(Programs *programs, Program guard, Program then, Program otherwise) {
  return program_case(programs, (Program[]){guard, then, otherwise}, 3);
}

Program program_then(Programs *programs, Program first, Program second) {
  return program_sequence(programs, (Program[]){first, second}, 2);
}

Program program_choice(Programs *programs, const Program *arms, const Rational *weights, size_t count) {
  return program_make(programs, PROGRAM_CHOICE, 0, 0, arms, weights, count);
}

Program program_flip(Programs *programs, Program first, Rational chance, Program second) {
  Rational weights[] = {chance, rational_complement(programs->rationals, chance)};
  return program_choice(programs, (Program[]){first, second}, weights, 2);
}

static Program from_list(Programs *programs, ProgramKind kind, const Program *parts, size_t count) {
  return count == 1 ? parts[0] : from_parts(programs, kind, parts, count);
}

Program program_or(Programs *programs, const Program *parts, size_t count) {
  return count ? from_list(programs, PROGRAM_OR, parts, count) : DROP;
}

Program program_sequence(Programs *programs, const Program *parts, size_t count) {
  return count ? from_list(programs, PROGRAM_SEQUENCE, parts, count) : SKIP;
}

Program program_case(Programs *programs, const Program *parts, size_t count) {
  assert(count % 2 == 1);
  return from_list(programs, PROGRAM_CASE, parts, count);
}

Program program_pick(Programs *programs, const Program *parts, size_t count) {
  assert(count % 2 == 1);
  return from_list(programs, PROGRAM_PICK, parts, count);
}
