#include "common/netkat/analysis/factors.h"

#include "common/base/index_lists.h"

#define MOST_LEAVES 1e8 // about 25 GB

static FieldSet fields_of(Programs *programs, Program program) {
  ProgramFacts facts = program_facts(programs, program);
  return set_union(programs->fields, facts.reads, facts.writes);
}

// A sequence with no expression is kept in one piece, since shared ones can hold billions of statements.
static void list_statements(const Programs *programs, Program program, Handles *statements) {
  enum { MOST_STATEMENTS = 1 << 20 };
  const ProgramNode *node = program_node(programs, program);
  if (node->kind != PROGRAM_SEQUENCE || !program_facts(programs, program).has_expression ||
      statements->count > MOST_STATEMENTS)
    PUSH(*statements, program);
  else
    for (size_t i = 0; i < node->count; i++)
      list_statements(programs, node->parts[i], statements);
}

// Numbers the groups of statements that are linked by fields, from 0, and returns how many there are.
static uint32_t group_statements(Programs *programs, const Handles *statements, uint32_t *groups) {
  uint32_t *users = allocate_zeroed(fields_count(programs->fields), sizeof *users); // one of them, plus one
  uint32_t *parents = allocate(statements->count, sizeof *parents);
  for (uint32_t i = 0; i < statements->count; i++) {
    parents[i] = i;
    FieldSet used = fields_of(programs, statements->items[i]);
    FOR_EACH_FIELD (field, programs->fields, used) {
      if (users[field])
        parents[find_root(parents, users[field] - 1)] = i;
      users[field] = i + 1;
    }
  }
  uint32_t count = 0;
  for (uint32_t i = 0; i < statements->count; i++)
    if (parents[i] == i)
      groups[i] = count++;
  for (uint32_t i = 0; i < statements->count; i++)
    groups[i] = groups[find_root(parents, i)];
  free(users);
  free(parents);
  return count;
}

Factors split_into_factors(Programs *programs, Program left, Program right) {
  Handles statements = {0};
  list_statements(programs, left, &statements);
  size_t left_count = statements.count;
  list_statements(programs, right, &statements);
  uint32_t *groups = allocate(statements.count, sizeof *groups);
  uint32_t count = group_statements(programs, &statements, groups);
  Handles *members = allocate_zeroed(2 * (size_t)count, sizeof *members);
  size_t computing = 0;
  for (size_t i = 0; i < statements.count; i++)
    PUSH(members[2 * groups[i] + (i >= left_count)], statements.items[i]);
  Factors factors = {0};
  for (Handles *sides = members; sides < members + 2 * (size_t)count; sides += 2) {
    Factor factor = {program_sequence(programs, sides[0].items, sides[0].count),
                     program_sequence(programs, sides[1].items, sides[1].count)};
    computing += program_facts(programs, factor.left).has_expression ||
                 program_facts(programs, factor.right).has_expression;
    PUSH(factors, factor);
    RELEASE(sides[0]);
    RELEASE(sides[1]);
  }
  if (computing < 2) {
    factors.count = 0;
    PUSH(factors, {left, right});
  }
  free(members);
  free(groups);
  RELEASE(statements);
  return factors;
}

// Of those that do not only drop.
static double count_leaves(const Diagrams *diagrams, Fdd root) {
  Interner seen = {0};
  intern(&seen, &root, sizeof root);
  double leaves = 0;
  for (uint32_t next = 0; next < interner_count(&seen); next++) {
    Fdd fdd = *(const Fdd *)interned_bytes(&seen, next);
    const FddNode *node = fdd_node(diagrams, fdd);
    if (is_leaf(node)) {
      leaves += fdd != FDD_DROP;
      continue;
    }
    intern(&seen, &node->otherwise, sizeof(Fdd));
    for (size_t i = 0; i < node->count; i++)
      intern(&seen, &node_branches(node)[i].child, sizeof(Fdd));
  }
  interner_release(&seen);
  return leaves;
}

bool check_product_size(Compiler *compiler, Programs *programs, Program program, FieldSet observed,
                        Error *error) {
  Factors factors = split_into_factors(programs, program, SKIP);
  double leaves = 1;
  size_t counted = 0;
  bool done = true;
  for (size_t i = 0; done && factors.count > 1 && i < factors.count; i++) {
    Fdd fdd;
    done = compile_program(compiler, factors.items[i].left, observed, &fdd, error);
    double own = done ? count_leaves(compiler_diagrams(compiler), fdd) : 0;
    leaves *= own;
    counted += own > 1;
  }
  RELEASE(factors);
  if (leaves <= MOST_LEAVES)
    return done;
  char *place = place_text(programs, program);
  bad_input(error,
            "%sthis has %zu parts that share no field, and a diagram needs a leaf for each of their %.3g "
            "combinations, "
            "which is over the limit of %.0f; take the parts one by one, or use `run`",
            place, counted, leaves, MOST_LEAVES);
  free(place);
  return false;
}
