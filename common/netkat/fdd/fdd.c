// The node table: building nodes in normal form, and walking them.
#include "common/netkat/fdd/fdd.h"

#include <assert.h>
#include <string.h>

static FddNode *blank_node(Diagrams *diagrams, size_t payload) {
  return (FddNode *)RESERVE(diagrams->scratch, (sizeof(FddNode) + payload) / sizeof(uint32_t));
}

Diagrams *diagrams_new(Fields *fields, Rationals *rationals, const uint32_t *levels, size_t count) {
  Diagrams *diagrams = allocate_zeroed(1, sizeof *diagrams);
  diagrams->fields = fields;
  diagrams->rationals = rationals;
  for (size_t i = 0; i < count; i++)
    PUSH(diagrams->levels, levels[i]);
  actions_init(&diagrams->actions, fields);
  diagrams->weights = weights_new(rationals, EXACT_WEIGHTS);
  fdd_action(diagrams, ACTION_DROP);
  fdd_action(diagrams, ACTION_IDENTITY);
  return diagrams;
}

void diagrams_free(Diagrams *diagrams) {
  if (!diagrams)
    return;
  actions_release(&diagrams->actions);
  interner_release(&diagrams->nodes);
  memo_release(&diagrams->restrictions);
  memo_release(&diagrams->conditionals);
  memo_release(&diagrams->sequences);
  interner_release(&diagrams->switches);
  interner_release(&diagrams->mixtures);
  RELEASE(diagrams->term_stack);
  RELEASE(diagrams->rule_stack);
  weights_free(diagrams->weights);
  RELEASE(diagrams->levels);
  RELEASE(diagrams->branch_stack);
  RELEASE(diagrams->outcome_stack);
  RELEASE(diagrams->scratch);
  free(diagrams);
}

static int compare_outcomes(const void *a, const void *b, void *actions) {
  return action_compare(actions, ((const Outcome *)a)->action, ((const Outcome *)b)->action);
}

static void sort_outcomes(Actions *actions, Outcome *outcomes, size_t count) {
  for (size_t i = 1; i < count; i++)
    if (action_compare(actions, outcomes[i - 1].action, outcomes[i].action) > 0) {
      qsort_r(outcomes, count, sizeof *outcomes, compare_outcomes, actions);
      return;
    }
}

Fdd fdd_leaf(Diagrams *diagrams, Outcome *outcomes, size_t count) {
  sort_outcomes(&diagrams->actions, outcomes, count);
  FddNode *leaf = blank_node(diagrams, count * sizeof(Outcome));
  *leaf = (FddNode){.field = NO_FIELD};
  Outcome *merged = (Outcome *)(leaf + 1);
  uint64_t newest = 0;
  for (size_t from = 0, to = 0; from < count; from = to) {
    while (to < count && outcomes[to].action == outcomes[from].action)
      to++;
    Weight weight = to == from + 1
                        ? outcomes[from].weight
                        : weight_sum(diagrams->weights, &outcomes[from].weight, to - from, sizeof *outcomes);
    if (weight == RATIONAL_ZERO)
      continue;
    merged[leaf->count++] = (Outcome){outcomes[from].action, weight};
    newest = outcomes[from].action > newest ? outcomes[from].action : newest;
  }
  return intern_anchored(&diagrams->nodes, 3 * newest + 1 + (leaf->count > 1), leaf,
                         sizeof *leaf + leaf->count * sizeof(Outcome));
}

Fdd fdd_distribution(Diagrams *diagrams, Outcome *outcomes, size_t count) {
  size_t same = 1;
  while (same < count && outcomes[same].action == outcomes->action)
    same++;
  return same == count ? fdd_action(diagrams, outcomes->action) : fdd_leaf(diagrams, outcomes, count);
}

Fdd fdd_action(Diagrams *diagrams, Action action) {
  uint32_t *leaf = interned_note(&diagrams->actions.table, action);
  if (*leaf == NO_FDD)
    *leaf = fdd_leaf(diagrams, &(Outcome){action, RATIONAL_ONE}, 1);
  return *leaf;
}

Fdd fdd_branch(Diagrams *diagrams, Field field, const Branch *branches, size_t count, Fdd otherwise) {
  FddNode *node = blank_node(diagrams, count * sizeof(Branch));
  *node = (FddNode){.field = field, .otherwise = otherwise};
  Branch *kept = (Branch *)(node + 1);
  uint64_t newest = otherwise;
  for (size_t i = 0; i < count; i++) {
    assert(i == 0 || branches[i - 1].value < branches[i].value);
    assert(field_level(diagrams, field) < root_level(diagrams, branches[i].child));
    if (branches[i].child != otherwise)
      kept[node->count++] = branches[i];
    newest = branches[i].child > newest ? branches[i].child : newest;
  }
  return node->count ? intern_anchored(&diagrams->nodes, 3 * newest, node,
                                       sizeof *node + node->count * sizeof(Branch))
                     : otherwise;
}

Fdd node_child(const FddNode *node, Value value) {
  const Branch *branches = node_branches(node);
  // Switches and ports are mostly numbered without gaps.
  Value guess = value - branches[0].value;
  if (guess < node->count && branches[guess].value == value)
    return branches[guess].child;
  size_t low = 0;
  BISECT(low, node->count, branches[probe].value < value);
  return low < node->count && branches[low].value == value ? branches[low].child : node->otherwise;
}

Fdd fdd_follow_bindings(const Diagrams *diagrams, Fdd fdd, Bindings packet) {
  for (const FddNode *node; !is_leaf(node = fdd_node(diagrams, fdd));) {
    Value value = bound_value(packet, node->field);
    if (value == UNKNOWN_VALUE)
      break;
    fdd = node_child(node, value);
  }
  return fdd;
}

FieldSet fdd_tested_fields(Diagrams *diagrams, Fdd fdd) {
  const FddNode *node = fdd_node(diagrams, fdd);
  if (is_leaf(node))
    return NO_FIELDS;
  uint32_t *known = interned_note(&diagrams->nodes, fdd);
  if (*known == NO_HANDLE) {
    Fields *fields = diagrams->fields;
    FieldSet tested =
        set_union(fields, set_of(fields, node->field), fdd_tested_fields(diagrams, node->otherwise));
    for (size_t i = 0; i < node->count; i++)
      tested = set_union(fields, tested, fdd_tested_fields(diagrams, node_branches(node)[i].child));
    *known = tested;
  }
  return *known;
}

FieldSet leaf_overwritten_fields(Diagrams *diagrams, Fdd leaf) {
  uint32_t *known = interned_note(&diagrams->nodes, leaf);
  if (*known == NO_HANDLE) {
    const FddNode *node = fdd_node(diagrams, leaf);
    *known = ALL_FIELDS;
    for (const Outcome *outcome = leaf_outcomes(node); outcome < leaf_outcomes(node) + node->count; outcome++)
      if (outcome->action != ACTION_DROP)
        *known =
            set_intersection(diagrams->fields, *known, action_fields(&diagrams->actions, outcome->action));
  }
  return *known;
}

static void collect(const Diagrams *diagrams, Fdd fdd, Memo *seen, Handles *nodes) {
  if (!memo_mark(seen, 0, fdd))
    return;
  const FddNode *node = fdd_node(diagrams, fdd);
  if (!is_leaf(node)) {
    for (size_t i = 0; i < node->count; i++)
      collect(diagrams, node_branches(node)[i].child, seen, nodes);
    collect(diagrams, node->otherwise, seen, nodes);
  }
  PUSH(*nodes, fdd);
}

void fdd_collect(const Diagrams *diagrams, const Fdd *roots, size_t count, Handles *nodes) {
  Memo seen = {0};
  for (size_t i = 0; i < count; i++)
    collect(diagrams, roots[i], &seen, nodes);
  memo_release(&seen);
}
