#include "common/netkat/compile/diagram_size.h"

#include "common/netkat/compile/field_levels.h"

#include <math.h>

// Each field that is counted takes a walk of the program.
enum { MOST_COUNTED_FIELDS = 64 };
enum { LEAVES_FOR_A_NODE = 2 };

// A bound that takes no walk.
static double combinations_in_any_program(Compiler *compiler, FieldSet fields) {
  count_tested_values(compiler->programs, &compiler->tested);
  double product = 1;
  FOR_EACH_FIELD (field, compiler->fields, fields)
    product *= compiler->tested.by_field.items[field] + 1.0;
  return product;
}

static double combinations_in(Compiler *compiler, Program program, FieldSet fields) {
  double product = 1;
  FOR_EACH_FIELD (field, compiler->fields, fields) {
    Values values = values_tested_on_arrival(compiler->programs, program, field);
    product *= (double)values.count + 1;
    RELEASE(values);
  }
  return product;
}

// Never less than the program's size.
static uint32_t estimate_leaves(Compiler *compiler, Program program) {
  ProgramFacts facts = facts_of(compiler, program);
  uint32_t field_count = set_size(compiler->fields, facts.reads);
  if (facts.is_predicate || field_count < 2 || field_count > MOST_COUNTED_FIELDS)
    return facts.size;
  MemoKey key = {program, 0, 0};
  uint32_t known = memo_find(&compiler->leaf_estimates, key);
  if (known != NO_HANDLE)
    return known;
  const ProgramNode *node = node_of(compiler, program);
  double leaves = 0;
  if (node->kind == PROGRAM_CASE)
    for (size_t i = 0; i < node->count; i++)
      leaves += estimate_leaves(compiler, node->parts[i]);
  else if (combinations_in_any_program(compiler, facts.reads) > facts.size)
    leaves = combinations_in(compiler, program, facts.reads);
  return memo_store(&compiler->leaf_estimates, key, (uint32_t)fmin(fmax(leaves, facts.size), NO_HANDLE - 1));
}

// Each expression has a table, even if the fields that it reads have just been set.
static uint32_t estimate_with_tables(Compiler *compiler, Program program) {
  ProgramFacts facts = facts_of(compiler, program);
  if (!facts.has_expression)
    return estimate_leaves(compiler, program);
  MemoKey key = {program, 1, 0};
  uint32_t known = memo_find(&compiler->leaf_estimates, key);
  if (known != NO_HANDLE)
    return known;
  const ProgramNode *node = node_of(compiler, program);
  double leaves = node->count ? 0 : count_combinations(compiler->fields, facts.reads);
  for (size_t i = 0; i < node->count; i++)
    leaves += estimate_with_tables(compiler, node->parts[i]);
  leaves = fmax(leaves, combinations_in_any_program(compiler, facts.reads));
  return memo_store(&compiler->leaf_estimates, key, (uint32_t)fmin(leaves, NO_HANDLE - 1));
}

bool multiplies_values(Compiler *compiler, Program program, uint32_t most) {
  if (facts_of(compiler, program).has_expression)
    return estimate_with_tables(compiler, program) > most;
  uint32_t leaves = estimate_leaves(compiler, program);
  return leaves > most && leaves / LEAVES_FOR_A_NODE > facts_of(compiler, program).size;
}
