// Walks both diagrams together. Two actions can give one output, when the input already holds the value
// that one of them assigns. That only adds probabilities up, so on each path it is enough to look at the
// packet whose untested fields hold values that nobody mentions. Where a field's range has no such value,
// each of its values is tried.
#include "common/netkat/fdd/comparison.h"

#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/domain.h"

// On a path, this plus a handle of `exclusions` says that a declared field has none of those values.
#define EXCLUDING ((Value)1 << 63)

typedef struct {
  Diagrams *diagrams;
  Domain assigned, mentioned;
  FieldSet observed;
  VECTOR(Binding) path, scratch;
  Memo visited;
  Interner exclusions; // lists of rising values
  bool has_ranges;
  Domain in_leaves; // the values that the two leaves at hand assign, if there are ranges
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

// UNKNOWN_VALUE if the path says nothing of the field.
static Value value_on_path(const Walk *walk, Field field) {
  Value value = UNKNOWN_VALUE;
  FOR_EACH (step, walk->path)
    value = step->field == field ? step->value : value;
  return value;
}

static bool is_excluded(const Walk *walk, Value on_path, Value value) {
  if (on_path == UNKNOWN_VALUE)
    return false;
  uint32_t list = (uint32_t)(on_path - EXCLUDING);
  const Value *values = interned_bytes(&walk->exclusions, list);
  size_t place = 0, count = interned_size(&walk->exclusions, list) / sizeof *values;
  BISECT(place, count, values[probe] < value);
  return place < count && values[place] == value;
}

// The least value of a declared field that the path allows, and that is not in `avoided`; or OTHER_VALUE.
static Value least_value(const Walk *walk, Field field, const Domain *avoided) {
  FieldRange range = field_range(walk->diagrams->fields, field);
  Value on_path = value_on_path(walk, field);
  for (Value value = range.lowest; value <= range.highest; value++)
    if (!is_excluded(walk, on_path, value) && !(avoided && domain_has(avoided, field, value)))
      return value;
  return OTHER_VALUE;
}

static Value value_for_witness(const Walk *walk, Field field) {
  Value value = value_on_path(walk, field);
  if (value < EXCLUDING)
    return value;
  if (!has_range(walk->diagrams->fields, field))
    return domain_fresh_value(&walk->mentioned, field);
  value = least_value(walk, field, &walk->in_leaves);
  return value != OTHER_VALUE ? value : least_value(walk, field, NULL);
}

static Action packet_on_path(Walk *walk) {
  walk->scratch.count = 0;
  FOR_EACH (mention, walk->mentioned)
    if (!walk->scratch.count || LAST(walk->scratch).field != mention->field)
      PUSH(walk->scratch, {mention->field, value_for_witness(walk, mention->field)});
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

static bool is_decided(const Walk *walk) { return walk->result.less.found && walk->result.greater.found; }

// A declared field that one of the actions keeps, and whose every value on this path some other assigns.
static Field crowded_field(const Walk *walk, FieldSet overwritten) {
  const Fields *fields = walk->diagrams->fields;
  for (const Binding *binding = walk->in_leaves.items, *end = binding + walk->in_leaves.count; binding < end;
       binding += domain_values(&walk->in_leaves, binding->field).count) {
    Field field = binding->field;
    if (has_range(fields, field) && !set_has(fields, overwritten, field) &&
        value_on_path(walk, field) >= EXCLUDING && least_value(walk, field, &walk->in_leaves) == OTHER_VALUE)
      return field;
  }
  return NO_FIELD;
}

static void compare_for_each_input(Walk *walk, Fdd left, Fdd right, Action pinned) {
  Diagrams *diagrams = walk->diagrams;
  const FddNode *first = effective_leaf(walk, left, pinned), *second = effective_leaf(walk, right, pinned);
  if (first == second || is_decided(walk))
    return;
  Field field =
      crowded_field(walk, set_intersection(diagrams->fields, leaf_overwritten_fields(diagrams, left),
                                           leaf_overwritten_fields(diagrams, right)));
  if (field == NO_FIELD) {
    compare_leaves(walk, first, second);
    return;
  }
  Value on_path = value_on_path(walk, field);
  Bindings values = domain_values(&walk->in_leaves, field);
  FOR_EACH (binding, values) {
    if (is_excluded(walk, on_path, binding->value))
      continue;
    PUSH(walk->path, *binding);
    compare_for_each_input(
        walk, left, right,
        action_then(&diagrams->actions, pinned, action_make(&diagrams->actions, binding, 1)));
    walk->path.count--;
  }
}

// What the path says of a declared field on its default branch: OTHER_VALUE if no value is left for that.
static Value exclude_tested_values(Walk *walk, Field field, size_t base) {
  Diagrams *diagrams = walk->diagrams;
  VECTOR(Value) values = {0};
  RESERVE(values, 1);
  for (size_t i = base; i < diagrams->branch_stack.count; i++)
    if (field_can_hold(diagrams->fields, field, diagrams->branch_stack.items[i].value))
      PUSH(values, diagrams->branch_stack.items[i].value);
  Value excluding = (double)values.count == range_size(field_range(diagrams->fields, field))
                        ? OTHER_VALUE
                        : EXCLUDING + intern(&walk->exclusions, values.items, values.count * sizeof(Value));
  RELEASE(values);
  return excluding;
}

static void compare_below(Walk *walk, Fdd left, Fdd right, Action pinned);

static void compare_branch(Walk *walk, Fdd left, Fdd right, Action pinned, Binding step) {
  Diagrams *diagrams = walk->diagrams;
  bool is_default = step.value >= EXCLUDING;
  if (is_default ? domain_values(&walk->assigned, step.field).count
                 : domain_has(&walk->assigned, step.field, step.value))
    pinned = action_then(&diagrams->actions, pinned, action_make(&diagrams->actions, &step, 1));
  PUSH(walk->path, step);
  compare_below(walk, fdd_cofactor(diagrams, left, step.field, step.value),
                fdd_cofactor(diagrams, right, step.field, step.value), pinned);
  walk->path.count--;
}

// `pinned` holds those values on the path that some action assigns.
static void compare_below(Walk *walk, Fdd left, Fdd right, Action pinned) {
  Diagrams *diagrams = walk->diagrams;
  MemoKey key = {left, right, pinned};
  if (left == right || is_decided(walk) || memo_find(&walk->visited, key) != NO_HANDLE)
    return;
  memo_store(&walk->visited, key, 0);
  Field field =
      fdd_node(diagrams, root_level(diagrams, left) < root_level(diagrams, right) ? left : right)->field;
  if (field == NO_FIELD) {
    if (walk->has_ranges)
      walk->in_leaves = domain_of(diagrams, (Fdd[]){left, right}, 2, ASSIGNED_VALUES);
    compare_for_each_input(walk, left, right, pinned);
    RELEASE(walk->in_leaves);
    return;
  }
  size_t base = diagrams->branch_stack.count;
  push_tested_values(diagrams, left, field);
  push_tested_values(diagrams, right, field);
  sort_pushed_values(diagrams, base);
  for (size_t i = base; i < diagrams->branch_stack.count; i++)
    if (field_can_hold(diagrams->fields, field, diagrams->branch_stack.items[i].value))
      compare_branch(walk, left, right, pinned, (Binding){field, diagrams->branch_stack.items[i].value});
  Value others =
      has_range(diagrams->fields, field) ? exclude_tested_values(walk, field, base) : UNKNOWN_VALUE;
  diagrams->branch_stack.count = base;
  if (others == UNKNOWN_VALUE)
    compare_below(walk, fdd_cofactor(diagrams, left, field, OTHER_VALUE),
                  fdd_cofactor(diagrams, right, field, OTHER_VALUE), pinned);
  else if (others != OTHER_VALUE)
    compare_branch(walk, left, right, pinned, (Binding){field, others});
}

Comparison fdd_compare(Diagrams *diagrams, Fdd left, Fdd right, FieldSet observed) {
  Fdd roots[] = {left, right};
  Walk walk = {.diagrams = diagrams,
               .assigned = domain_of(diagrams, roots, 2, ASSIGNED_VALUES),
               .mentioned = domain_of(diagrams, roots, 2, MENTIONED_VALUES),
               .observed = observed};
  FOR_EACH (binding, walk.assigned)
    walk.has_ranges |= has_range(diagrams->fields, binding->field);
  compare_below(&walk, left, right, ACTION_IDENTITY);
  walk.result.relation = relation_from(walk.result.less.found, walk.result.greater.found);
  RELEASE(walk.assigned);
  RELEASE(walk.mentioned);
  RELEASE(walk.path);
  RELEASE(walk.scratch);
  memo_release(&walk.visited);
  interner_release(&walk.exclusions);
  return walk.result;
}
