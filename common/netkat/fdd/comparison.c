// Walks both diagrams together. Two actions can give one output, when the input already holds the value
// that one of them assigns. That only adds probabilities up, so on each path it is enough to look at the
// packet whose untested fields hold values that nobody mentions.
#include "common/netkat/fdd/comparison.h"

#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/domain.h"

typedef struct {
  Diagrams *diagrams;
  Domain assigned, mentioned;
  FieldSet observed;
  VECTOR(Binding) path, scratch;
  Memo visited;
  Comparison result;
} Walk;

static Action without_idle_assignments(Walk *walk, Action action, Action pinned) {
  Actions *actions = &walk->diagrams->actions;
  Bindings bindings = action_bindings(actions, action);
  walk->scratch.count = 0;
  FOR_EACH (binding, bindings)
    if (action_value(actions, pinned, binding->field) != binding->value)
      PUSH(walk->scratch, *binding);
  return walk->scratch.count == bindings.count
             ? action
             : action_make(actions, walk->scratch.items, walk->scratch.count);
}

static const FddNode *effective_leaf(Walk *walk, Fdd fdd, Action pinned) {
  Diagrams *diagrams = walk->diagrams;
  const FddNode *leaf = fdd_node(diagrams, fdd);
  Outcome *outcomes = copy_array(leaf_outcomes(leaf), leaf->count, sizeof *outcomes);
  for (size_t i = 0; i < leaf->count; i++)
    outcomes[i].action = without_idle_assignments(walk, outcomes[i].action, pinned);
  fdd = fdd_leaf(diagrams, outcomes, leaf->count);
  free(outcomes);
  return fdd_node(diagrams, fdd);
}

static Action packet_on_path(Walk *walk) {
  walk->scratch.count = 0;
  FOR_EACH (mention, walk->mentioned) {
    if (walk->scratch.count && LAST(walk->scratch).field == mention->field)
      continue;
    Binding binding = {mention->field, domain_fresh_value(&walk->mentioned, mention->field)};
    FOR_EACH (step, walk->path)
      binding = step->field == binding.field ? *step : binding;
    PUSH(walk->scratch, binding);
  }
  return action_make(&walk->diagrams->actions, walk->scratch.items, walk->scratch.count);
}

static void compare_weights(Walk *walk, Action action, Rational left, Rational right) {
  if (action == ACTION_DROP || left == right)
    return;
  Actions *actions = &walk->diagrams->actions;
  bool less = rational_compare(walk->diagrams->rationals, left, right) < 0;
  Witness *witness = less ? &walk->result.less : &walk->result.greater;
  if (witness->found)
    return;
  Action input = packet_on_path(walk);
  *witness = (Witness){true, input, action_then_keeping(actions, input, walk->observed, action), left, right};
}

static void compare_leaves(Walk *walk, const FddNode *left, const FddNode *right) {
  const Outcome *a = leaf_outcomes(left);
  const Outcome *b = leaf_outcomes(right);
  const Outcome *a_end = a + left->count;
  const Outcome *b_end = b + right->count;
  while (a < a_end || b < b_end) {
    int order = a == a_end ? 1 : -1;
    if (a < a_end && b < b_end)
      order = action_compare(&walk->diagrams->actions, a->action, b->action);
    compare_weights(walk, order <= 0 ? a->action : b->action, order <= 0 ? a->weight : RATIONAL_ZERO,
                    order >= 0 ? b->weight : RATIONAL_ZERO);
    a += order <= 0;
    b += order >= 0;
  }
}

// `pinned` holds those values on the path that some action assigns.
static void compare_below(Walk *walk, Fdd left, Fdd right, Action pinned) {
  Diagrams *diagrams = walk->diagrams;
  MemoKey key = {left, right, pinned};
  bool decided = walk->result.less.found && walk->result.greater.found;
  if (left == right || decided || memo_find(&walk->visited, key) != NO_HANDLE)
    return;
  memo_store(&walk->visited, key, 0);
  Field field =
      fdd_node(diagrams, root_level(diagrams, left) < root_level(diagrams, right) ? left : right)->field;
  if (field == NO_FIELD) {
    compare_leaves(walk, effective_leaf(walk, left, pinned), effective_leaf(walk, right, pinned));
    return;
  }
  size_t base = diagrams->branch_stack.count;
  push_tested_values(diagrams, left, field);
  push_tested_values(diagrams, right, field);
  sort_pushed_values(diagrams, base);
  for (size_t i = base; i < diagrams->branch_stack.count; i++) {
    Value value = diagrams->branch_stack.items[i].value;
    Action pin = domain_has(&walk->assigned, field, value) ? action_of(&diagrams->actions, field, value)
                                                           : ACTION_IDENTITY;
    PUSH(walk->path, {field, value});
    compare_below(walk, fdd_cofactor(diagrams, left, field, value),
                  fdd_cofactor(diagrams, right, field, value), action_then(&diagrams->actions, pinned, pin));
    walk->path.count--;
  }
  diagrams->branch_stack.count = base;
  compare_below(walk, fdd_cofactor(diagrams, left, field, OTHER_VALUE),
                fdd_cofactor(diagrams, right, field, OTHER_VALUE), pinned);
}

Comparison fdd_compare(Diagrams *diagrams, Fdd left, Fdd right, FieldSet observed) {
  Fdd roots[] = {left, right};
  Walk walk = {.diagrams = diagrams,
               .assigned = domain_of(diagrams, roots, 2, ASSIGNED_VALUES),
               .mentioned = domain_of(diagrams, roots, 2, MENTIONED_VALUES),
               .observed = observed};
  compare_below(&walk, left, right, ACTION_IDENTITY);
  walk.result.relation = relation_from(walk.result.less.found, walk.result.greater.found);
  RELEASE(walk.assigned);
  RELEASE(walk.mentioned);
  RELEASE(walk.path);
  RELEASE(walk.scratch);
  memo_release(&walk.visited);
  return walk.result;
}
