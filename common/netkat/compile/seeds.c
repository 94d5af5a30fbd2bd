#include "common/netkat/compile/seeds.h"

typedef struct {
  Diagrams *diagrams;
  FieldSet fields;
  Memo visited;
  Handles seeds;
} Search;

static bool is_first_visit(Search *search, Fdd fdd, Action packet) {
  size_t known = search->visited.count;
  memo_store(&search->visited, (MemoKey){fdd, packet, 0}, 0);
  return search->visited.count > known;
}

// A default branch leaves its field unknown, which covers more packets than it needs to.
static void search_below(Search *search, Fdd fdd, Action known) {
  if (fdd == FDD_DROP || !is_first_visit(search, fdd, known))
    return;
  Actions *actions = &search->diagrams->actions;
  const FddNode *node = fdd_node(search->diagrams, fdd);
  if (is_leaf(node)) {
    for (const Outcome *outcome = leaf_outcomes(node); outcome < leaf_outcomes(node) + node->count;
         outcome++) {
      Action seed = action_then(actions, known, action_keeping(actions, outcome->action, search->fields));
      if (seed != ACTION_DROP && is_first_visit(search, NO_FDD, seed))
        PUSH(search->seeds, seed);
    }
    return;
  }
  bool matters = set_has(search->diagrams->fields, search->fields, node->field);
  for (const Branch *branch = node_branches(node); branch < node_branches(node) + node->count; branch++) {
    Action learnt = matters ? action_of(actions, node->field, branch->value) : ACTION_IDENTITY;
    search_below(search, branch->child, action_then(actions, known, learnt));
  }
  search_below(search, node->otherwise, known);
}

Handles seeds_after(Compiler *compiler, Fdd before, FieldSet fields) {
  Search search = {.diagrams = compiler->diagrams, .fields = fields};
  search_below(&search, before, ACTION_IDENTITY);
  memo_release(&search.visited);
  return search.seeds;
}

// Overwrites the seeds.
static Program as_predicate(Compiler *compiler, Handles seeds) {
  Handles tests = {0};
  FOR_EACH (seed, seeds) {
    Bindings bindings = action_bindings(&compiler->diagrams->actions, *seed);
    tests.count = 0;
    FOR_EACH (binding, bindings)
      PUSH(tests, program_test(compiler->programs, binding->field, binding->value));
    *seed = program_sequence(compiler->programs, tests.items, tests.count);
  }
  RELEASE(tests);
  return program_or(compiler->programs, seeds.items, seeds.count);
}

static Program with_filtered_parts(Compiler *compiler, const ProgramNode *node, Program filter) {
  Programs *programs = compiler->programs;
  Program *parts = copy_array(node->parts, node->count, sizeof *parts);
  for (size_t i = 0; i < node->count; i++) {
    if (!facts_of(compiler, parts[i]).has_loop)
      continue;
    if (node->kind == PROGRAM_CASE && i % 2)
      parts[i] = program_then(programs, parts[i - 1], parts[i]);
    parts[i] = program_then(programs, filter, parts[i]);
  }
  Program filtered = program_rebuild(programs, node, parts);
  free(parts);
  return filtered;
}

Program with_known_inputs(Compiler *compiler, Fdd before, Program statement) {
  // Every arm gets its own copy of the filter.
  enum { MOST_COPIED_SEEDS = 1 << 20 };
  const ProgramNode *node = node_of(compiler, statement);
  Handles seeds = seeds_after(compiler, before, facts_of(compiler, statement).reads);
  if (node->kind != PROGRAM_SEQUENCE && seeds.count * node->count <= MOST_COPIED_SEEDS)
    statement = with_filtered_parts(compiler, node, as_predicate(compiler, seeds));
  RELEASE(seeds);
  return statement;
}
