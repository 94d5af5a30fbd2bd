#include "common/netkat/fdd/mapping.h"

typedef struct Mapping Mapping;
struct Mapping {
  Diagrams *to;
  const Diagrams *from;
  void (*rewrite)(const Mapping *mapping, Outcome *outcomes, size_t count);
  WeightMap weights; // for replace_weights()
  Memo done;
};

static Fdd map_leaf(const Mapping *mapping, const FddNode *leaf) {
  Diagrams *to = mapping->to;
  Outcome *outcomes =
      RESERVE(to->outcome_stack, to->outcome_stack.count + leaf->count) + to->outcome_stack.count;
  for (size_t i = 0; i < leaf->count; i++)
    outcomes[i] = leaf_outcomes(leaf)[i];
  mapping->rewrite(mapping, outcomes, leaf->count);
  return fdd_leaf(to, outcomes, leaf->count);
}

static Fdd map_below(Mapping *mapping, Fdd fdd) {
  MemoKey key = {fdd, 0, 0};
  Fdd known = memo_find(&mapping->done, key);
  if (known != NO_FDD)
    return known;
  const FddNode *node = fdd_node(mapping->from, fdd);
  if (is_leaf(node))
    return memo_store(&mapping->done, key, map_leaf(mapping, node));
  Diagrams *to = mapping->to;
  size_t base = to->branch_stack.count;
  for (const Branch *branch = node_branches(node); branch < node_branches(node) + node->count; branch++)
    PUSH(to->branch_stack, {branch->value, map_below(mapping, branch->child)});
  Fdd otherwise = map_below(mapping, node->otherwise);
  to->branch_stack.count = base;
  return memo_store(&mapping->done, key,
                    fdd_branch(to, node->field, to->branch_stack.items + base, node->count, otherwise));
}

static Fdd map_leaves(Mapping mapping, Fdd fdd) {
  fdd = map_below(&mapping, fdd);
  memo_release(&mapping.done);
  return fdd;
}

static void repair_rounding(const Mapping *mapping, Outcome *outcomes, size_t count) {
  weights_to_fractions(mapping->to->weights, &outcomes->weight, count, sizeof *outcomes);
}

Fdd fdd_with_fractions(Diagrams *diagrams, Fdd fdd) {
  return diagrams->weights->kind == EXACT_WEIGHTS
             ? fdd
             : map_leaves((Mapping){diagrams, diagrams, .rewrite = repair_rounding}, fdd);
}

static void swap_drop_and_identity(const Mapping *mapping, Outcome *outcomes, size_t count) {
  (void)mapping;
  for (size_t i = 0; i < count; i++)
    outcomes[i].action = outcomes[i].action == ACTION_DROP ? ACTION_IDENTITY : ACTION_DROP;
}

Fdd fdd_negate(Diagrams *diagrams, Fdd fdd) {
  return map_leaves((Mapping){diagrams, diagrams, .rewrite = swap_drop_and_identity}, fdd);
}

static void copy_actions(const Mapping *mapping, Outcome *outcomes, size_t count) {
  for (Outcome *outcome = outcomes; outcome < outcomes + count; outcome++) {
    Bindings bindings = action_bindings(&mapping->from->actions, outcome->action);
    if (outcome->action != ACTION_DROP)
      outcome->action = action_make(&mapping->to->actions, bindings.items, bindings.count);
  }
}

Fdd fdd_copy(Diagrams *to, const Diagrams *from, Fdd fdd) {
  return map_leaves((Mapping){to, from, .rewrite = copy_actions}, fdd);
}

static void replace_weights(const Mapping *mapping, Outcome *outcomes, size_t count) {
  if (mapping->to != mapping->from)
    copy_actions(mapping, outcomes, count);
  for (size_t i = 0; i < count; i++)
    outcomes[i].weight = mapping->weights.replace(mapping->weights.context, outcomes[i].weight);
}

Fdd fdd_map_weights(Diagrams *to, const Diagrams *from, Fdd fdd, WeightMap map) {
  return map_leaves((Mapping){to, from, .rewrite = replace_weights, .weights = map}, fdd);
}
