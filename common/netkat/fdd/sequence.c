#include "common/netkat/fdd/sequence.h"

#include "common/base/tuning.h"
#include "common/netkat/fdd/branching.h"

static void push_outcomes(Diagrams *diagrams, Term term, const FddNode *leaf) {
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++)
    PUSH(diagrams->outcome_stack, {action_then(&diagrams->actions, term.first, outcome->action),
                                   weight_multiply(diagrams->weights, term.weight, outcome->weight)});
}

// Adds up the terms that test nothing, so that lists that differ only in how they got there become equal.
// Returns that sum, or NO_FDD; the other terms stay.
static Fdd sum_leaves(Diagrams *diagrams, size_t base) {
  size_t kept = base;
  size_t first = diagrams->outcome_stack.count;
  for (size_t i = base; i < diagrams->term_stack.count; i++) {
    Term term = diagrams->term_stack.items[i];
    const FddNode *node = fdd_node(diagrams, term.fdd);
    if (is_leaf(node))
      push_outcomes(diagrams, term, node);
    else
      diagrams->term_stack.items[kept++] = term;
  }
  diagrams->term_stack.count = kept;
  size_t count = diagrams->outcome_stack.count - first;
  diagrams->outcome_stack.count = first;
  if (!count)
    return NO_FDD;
  return (kept == base ? fdd_distribution : fdd_leaf)(diagrams, diagrams->outcome_stack.items + first, count);
}

static Fdd mix_cofactors(Diagrams *diagrams, size_t base, Field field, Value value) {
  size_t end = diagrams->term_stack.count;
  for (size_t i = base; i < end; i++) {
    Term term = diagrams->term_stack.items[i];
    term.fdd = fdd_cofactor(diagrams, term.fdd, field, value);
    PUSH(diagrams->term_stack, term);
  }
  return fdd_mix(diagrams, end);
}

static Fdd mix_by_top_field(Diagrams *diagrams, size_t base) {
  Fdd highest = FDD_DROP;
  for (size_t i = base; i < diagrams->term_stack.count; i++)
    if (root_level(diagrams, diagrams->term_stack.items[i].fdd) < root_level(diagrams, highest))
      highest = diagrams->term_stack.items[i].fdd;
  Field field = fdd_node(diagrams, highest)->field;
  size_t values = diagrams->branch_stack.count;
  for (size_t i = base; i < diagrams->term_stack.count; i++)
    push_tested_values(diagrams, diagrams->term_stack.items[i].fdd, field);
  sort_pushed_values(diagrams, values);
  for (size_t i = values; i < diagrams->branch_stack.count; i++) {
    Fdd child = mix_cofactors(diagrams, base, field, diagrams->branch_stack.items[i].value);
    diagrams->branch_stack.items[i].child = child;
  }
  return fdd_switch(diagrams, field, values, mix_cofactors(diagrams, base, field, OTHER_VALUE));
}

Fdd fdd_mix(Diagrams *diagrams, size_t base) {
  Term last = LAST(diagrams->term_stack);
  if (diagrams->term_stack.count == base + 1 && last.first == ACTION_IDENTITY && last.weight == RATIONAL_ONE)
    return POP(diagrams->term_stack).fdd;
  Fdd settled = sum_leaves(diagrams, base);
  if (diagrams->term_stack.count == base)
    return settled;
  if (settled != NO_FDD)
    PUSH(diagrams->term_stack, {ACTION_IDENTITY, RATIONAL_ONE, settled});
  uint32_t entry = intern(&diagrams->mixtures, diagrams->term_stack.items + base,
                          (diagrams->term_stack.count - base) * sizeof(Term));
  Fdd *result = interned_note(&diagrams->mixtures, entry);
  if (*result == NO_FDD)
    *result = mix_by_top_field(diagrams, base);
  diagrams->term_stack.count = base;
  return *result;
}

typedef struct {
  Diagrams *diagrams;
  Fdd second;
  FieldSet kept;
  uint32_t name; // stands for `second` and `kept` in memo keys
} Composition;

static Fdd compose_leaf(const Composition *work, const FddNode *leaf, Action known) {
  Diagrams *diagrams = work->diagrams;
  Actions *actions = &diagrams->actions;
  size_t base = diagrams->term_stack.count;
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++) {
    Fdd rest = FDD_DROP;
    if (outcome->action != ACTION_DROP)
      rest = fdd_restrict(diagrams, work->second, action_then(actions, known, outcome->action));
    Action first = rest == FDD_DROP ? ACTION_IDENTITY : action_keeping(actions, outcome->action, work->kept);
    PUSH(diagrams->term_stack, {first, outcome->weight, rest});
  }
  return fdd_mix(diagrams, base);
}

static bool is_worth_knowing(const Composition *work, const FddNode *node) {
  const FddNode *next = fdd_node(work->diagrams, work->second);
  if (node->count < WIDE_NODE)
    return next->field == node->field && next->count >= WIDE_NODE;
  return set_has(work->diagrams->fields, fdd_tested_fields(work->diagrams, work->second), node->field);
}

// The result need only be right for packets that agree with `known`.
static Fdd compose(const Composition *work, Fdd first, Action known) {
  Diagrams *diagrams = work->diagrams;
  if (first == FDD_DROP)
    return first;
  MemoKey key = {first, known, work->name};
  Fdd result = memo_find(&diagrams->sequences, key);
  if (result != NO_FDD)
    return result;
  const FddNode *node = fdd_node(diagrams, first);
  if (is_leaf(node))
    return memo_store(&diagrams->sequences, key, compose_leaf(work, node, known));
  bool learns = is_worth_knowing(work, node);
  size_t base = diagrams->branch_stack.count;
  for (const Branch *branch = node_branches(node); branch < node_branches(node) + node->count; branch++) {
    Action learnt = learns ? action_of(&diagrams->actions, node->field, branch->value) : ACTION_IDENTITY;
    PUSH(diagrams->branch_stack,
         {branch->value, compose(work, branch->child, action_then(&diagrams->actions, known, learnt))});
  }
  result = fdd_switch(diagrams, node->field, base, compose(work, node->otherwise, known));
  return memo_store(&diagrams->sequences, key, result);
}

Fdd fdd_sequence(Diagrams *diagrams, Fdd first, FieldSet kept, Fdd second) {
  if (first == FDD_IDENTITY || second == FDD_DROP)
    return second;
  Composition work = {diagrams, second, kept, 0};
  const FddNode *node = fdd_node(diagrams, first);
  if (is_leaf(node))
    return compose_leaf(&work, node, ACTION_IDENTITY);
  MemoKey naming = {second, kept, NO_HANDLE};
  work.name = memo_find(&diagrams->sequences, naming);
  if (work.name == NO_HANDLE)
    work.name = memo_store(&diagrams->sequences, naming, (uint32_t)diagrams->sequences.count);
  return compose(&work, first, ACTION_IDENTITY);
}
