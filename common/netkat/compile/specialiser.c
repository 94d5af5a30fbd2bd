#include "common/netkat/compile/specialiser.h"

typedef struct {
  Value value; // OTHER_VALUE for a guard that can hold for any value
  uint32_t arm;
} KeyedArm;

// By value, and then by arm.
typedef struct GuardIndex {
  KeyedArm *items;
  size_t count, capacity;
} GuardIndex;

typedef struct {
  Specialiser *specialiser;
  Programs *programs;
  Field field;
  Value value;
  uint32_t assumption; // stands for the field and the value in memo keys
} Task;

static Program specialise_part(const Task *task, Program program);

// The only value for which the guard can hold, or OTHER_VALUE.
static Value required_value(const Task *task, Program guard) {
  const ProgramNode *node = program_node(task->programs, guard);
  if (node->kind == PROGRAM_TEST && node->field == task->field)
    return node->value;
  Value value = OTHER_VALUE;
  enum { LARGEST_SEARCHED = 1000 };
  if (node->kind == PROGRAM_SEQUENCE && program_facts(task->programs, guard).size <= LARGEST_SEARCHED)
    for (size_t i = 0; i < node->count && value == OTHER_VALUE; i++)
      value = required_value(task, node->parts[i]);
  else if (node->kind == PROGRAM_SEQUENCE)
    value = required_value(task, node->parts[0]);
  return value;
}

static int compare_keyed_arms(const void *a, const void *b) {
  const KeyedArm *left = a;
  const KeyedArm *right = b;
  return left->value == right->value ? ORDER(left->arm, right->arm) : ORDER(left->value, right->value);
}

static GuardIndex index_of(const Task *task, Program program) {
  Specialiser *specialiser = task->specialiser;
  MemoKey key = {program, task->field, 0};
  uint32_t number = memo_find(&specialiser->index_numbers, key);
  if (number != NO_HANDLE)
    return specialiser->indexes.items[number];
  const ProgramNode *node = program_node(task->programs, program);
  bool is_or = node->kind == PROGRAM_OR;
  GuardIndex index = {0};
  for (uint32_t arm = 0; arm < (is_or ? node->count : arm_count(node)); arm++)
    PUSH(index, {required_value(task, is_or ? node->parts[arm] : arm_guard(node, arm)), arm});
  qsort(RESERVE(index, 1), index.count, sizeof(KeyedArm), compare_keyed_arms);
  memo_store(&specialiser->index_numbers, key, (uint32_t)specialiser->indexes.count);
  PUSH(specialiser->indexes, index);
  return index;
}

static size_t first_with_value(GuardIndex index, Value value) {
  size_t low = 0;
  BISECT(low, index.count, index.items[probe].value < value);
  return low;
}

// The arms whose guards can hold, in their order.
typedef struct {
  const KeyedArm *keyed, *keyed_end, *open, *open_end;
} Candidates;

static Candidates candidates_of(const Task *task, Program program) {
  GuardIndex index = index_of(task, program);
  const KeyedArm *open = index.items + first_with_value(index, OTHER_VALUE);
  if (task->value == OTHER_VALUE)
    return (Candidates){open, open, open, index.items + index.count};
  return (Candidates){index.items + first_with_value(index, task->value),
                      index.items + first_with_value(index, task->value + 1), open,
                      index.items + index.count};
}

static bool next_candidate(Candidates *arms, size_t *arm) {
  bool has_keyed = arms->keyed < arms->keyed_end;
  bool has_open = arms->open < arms->open_end;
  if (has_keyed && (!has_open || arms->keyed->arm < arms->open->arm))
    *arm = arms->keyed++->arm;
  else if (has_open)
    *arm = arms->open++->arm;
  return has_keyed || has_open;
}

typedef Program ListMaker(Programs *programs, const Program *parts, size_t count);

static Program pop_list(const Task *task, size_t base, ListMaker *make) {
  Handles *parts = &task->specialiser->parts;
  Program list = make(task->programs, RESERVE(*parts, 1) + base, parts->count - base);
  parts->count = base;
  return list;
}

static Program specialise_or(const Task *task, Program program) {
  Handles *parts = &task->specialiser->parts;
  size_t base = parts->count;
  Candidates candidates = candidates_of(task, program);
  for (size_t arm = 0; next_candidate(&candidates, &arm);) {
    Program part = specialise_part(task, program_node(task->programs, program)->parts[arm]);
    if (part == SKIP) {
      parts->count = base;
      return SKIP;
    }
    if (part != DROP)
      PUSH(*parts, part);
  }
  return pop_list(task, base, program_or);
}

static Program specialise_arms(const Task *task, Program program) {
  const ProgramNode *node = program_node(task->programs, program);
  Handles *parts = &task->specialiser->parts;
  size_t base = parts->count;
  Program otherwise = otherwise_part(node);
  Handles shares = {0};
  Candidates candidates = candidates_of(task, program);
  for (size_t arm = 0; next_candidate(&candidates, &arm);) {
    Program guard = specialise_part(task, arm_guard(node, arm));
    if (guard == SKIP && node->kind == PROGRAM_CASE) {
      otherwise = arm_body(node, arm);
      break;
    }
    if (guard != DROP) {
      PUSH(*parts, guard);
      PUSH(*parts, specialise_part(task, arm_body(node, arm)));
      if (has_weights(node))
        PUSH(shares, arm_weight(node, arm));
    }
  }
  PUSH(*parts, specialise_part(task, otherwise));
  if (!shares.count)
    return pop_list(task, base, node->kind == PROGRAM_CASE ? program_case : program_pick);
  Program pick =
      program_weighted_pick(task->programs, parts->items + base, shares.items, parts->count - base);
  parts->count = base;
  RELEASE(shares);
  return pick;
}

static bool may_assign(const Task *task, Program program) {
  return set_has(task->programs->fields, program_facts(task->programs, program).writes, task->field);
}

static Program specialise_sequence(const Task *task, const ProgramNode *node) {
  Handles *parts = &task->specialiser->parts;
  size_t base = parts->count;
  bool is_known = true;
  for (size_t i = 0; i < node->count; i++) {
    Program part = is_known ? specialise_part(task, node->parts[i]) : node->parts[i];
    if (part == DROP) {
      parts->count = base;
      return DROP;
    }
    is_known = is_known && !may_assign(task, part);
    if (part != SKIP)
      PUSH(*parts, part);
  }
  return pop_list(task, base, program_sequence);
}

static Program specialise_every_part(const Task *task, const ProgramNode *node) {
  Handles *parts = &task->specialiser->parts;
  size_t base = parts->count;
  for (size_t i = 0; i < node->count; i++)
    PUSH(*parts, specialise_part(task, node->parts[i]));
  parts->count = base;
  Program first = parts->items[base];
  if (node->kind == PROGRAM_NOT && (first == SKIP || first == DROP))
    return first == SKIP ? DROP : SKIP;
  return program_rebuild(task->programs, node, parts->items + base);
}

static Program specialise_compound(const Task *task, Program program) {
  const ProgramNode *node = program_node(task->programs, program);
  switch (node->kind) {
  case PROGRAM_OR: return specialise_or(task, program);
  case PROGRAM_CASE:
  case PROGRAM_PICK: return specialise_arms(task, program);
  case PROGRAM_SEQUENCE: return specialise_sequence(task, node);
  case PROGRAM_WHILE:
  case PROGRAM_DO_WHILE: return may_assign(task, program) ? program : specialise_every_part(task, node);
  default: return specialise_every_part(task, node);
  }
}

static Program specialise_part(const Task *task, Program program) {
  if (!set_has(task->programs->fields, program_facts(task->programs, program).reads, task->field))
    return program;
  const ProgramNode *node = program_node(task->programs, program);
  if (node->kind == PROGRAM_TEST)
    return node->value == task->value ? SKIP : DROP;
  if (!node->count) // an expression, which goes on reading the field
    return program;
  MemoKey key = {program, task->assumption, 0};
  Program known = memo_find(&task->specialiser->results, key);
  return known != NO_PROGRAM
             ? known
             : memo_store(&task->specialiser->results, key, specialise_compound(task, program));
}

Program specialise(Specialiser *specialiser, Program program, Field field, Value value) {
  Programs *programs = specialiser->programs;
  uint32_t assumption = intern(&specialiser->assumptions, (Value[]){field, value}, 2 * sizeof(Value));
  return specialise_part(&(Task){specialiser, programs, field, value, assumption}, program);
}

static void collect_values(const Programs *programs, Program program, Field field, Memo *seen,
                           Values *values) {
  MemoKey key = {program, 0, 0};
  if (!set_has(programs->fields, program_facts(programs, program).reads, field) ||
      memo_find(seen, key) != NO_HANDLE)
    return;
  memo_store(seen, key, 0);
  const ProgramNode *node = program_node(programs, program);
  if (node->kind == PROGRAM_TEST)
    PUSH(*values, node->value);
  for (size_t i = 0; i < node->count; i++)
    collect_values(programs, node->parts[i], field, seen, values);
}

static int compare_values(const void *a, const void *b) {
  return ORDER(*(const Value *)a, *(const Value *)b);
}

Values values_tested_on_arrival(const Programs *programs, Program program, Field field) {
  Values values = {0};
  Memo seen = {0};
  collect_values(programs, program, field, &seen, &values);
  memo_release(&seen);
  qsort(RESERVE(values, 1), values.count, sizeof(Value), compare_values);
  return values;
}

void specialiser_release(Specialiser *specialiser) {
  FOR_EACH (index, specialiser->indexes)
    free(index->items);
  RELEASE(specialiser->indexes);
  RELEASE(specialiser->parts);
  interner_release(&specialiser->assumptions);
  memo_release(&specialiser->results);
  memo_release(&specialiser->index_numbers);
}
