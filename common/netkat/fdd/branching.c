// Argument lists live on the stacks of Diagrams. Those move as they grow, so they are reached by index.
#include "common/netkat/fdd/branching.h"

static bool tests_any_of(Diagrams *diagrams, Fdd fdd, Bindings packet) {
  FieldSet tested = fdd_tested_fields(diagrams, fdd);
  FOR_EACH (binding, packet)
    if (set_has(diagrams->fields, tested, binding->field))
      return true;
  return false;
}

static Fdd pop_branch(Diagrams *diagrams, Field field, size_t base, Fdd otherwise) {
  size_t count = diagrams->branch_stack.count - base;
  diagrams->branch_stack.count = base;
  return count ? fdd_branch(diagrams, field, diagrams->branch_stack.items + base, count, otherwise)
               : otherwise;
}

Fdd fdd_restrict(Diagrams *diagrams, Fdd fdd, Action packet) {
  Bindings bindings = action_bindings(&diagrams->actions, packet);
  fdd = fdd_follow_bindings(diagrams, fdd, bindings);
  const FddNode *node = fdd_node(diagrams, fdd);
  if (is_leaf(node) || !tests_any_of(diagrams, fdd, bindings))
    return fdd;
  MemoKey key = {fdd, packet, 0};
  Fdd known = memo_find(&diagrams->restrictions, key);
  if (known != NO_FDD)
    return known;
  size_t base = diagrams->branch_stack.count;
  for (const Branch *branch = node_branches(node); branch < node_branches(node) + node->count; branch++)
    PUSH(diagrams->branch_stack, {branch->value, fdd_restrict(diagrams, branch->child, packet)});
  Fdd otherwise = fdd_restrict(diagrams, node->otherwise, packet);
  return memo_store(&diagrams->restrictions, key, pop_branch(diagrams, node->field, base, otherwise));
}

Fdd fdd_restrict_field(Diagrams *diagrams, Fdd fdd, Field field, Value value) {
  if (root_level(diagrams, fdd) >= field_level(diagrams, field))
    return fdd_cofactor(diagrams, fdd, field, value);
  return fdd_restrict(diagrams, fdd, action_of(&diagrams->actions, field, value));
}

void push_tested_values(Diagrams *diagrams, Fdd fdd, Field field) {
  const FddNode *node = fdd_node(diagrams, fdd);
  for (size_t i = 0; node->field == field && i < node->count; i++)
    PUSH(diagrams->branch_stack, node_branches(node)[i]);
}

static int compare_branches(const void *a, const void *b) {
  return ORDER(((const Branch *)a)->value, ((const Branch *)b)->value);
}

void sort_pushed_values(Diagrams *diagrams, size_t base) {
  Branch *branches = diagrams->branch_stack.items;
  size_t end = diagrams->branch_stack.count;
  qsort(branches + base, end - base, sizeof *branches, compare_branches);
  size_t kept = base;
  for (size_t i = base; i < end; i++)
    if (i == base || branches[i].value != branches[kept - 1].value)
      branches[kept++] = branches[i];
  diagrams->branch_stack.count = kept;
}

// The default child tests the same field: its branches fill the gaps.
static Fdd merge_with_default(Diagrams *diagrams, size_t base, const FddNode *fallback) {
  size_t end = diagrams->branch_stack.count;
  const Branch *inherited = node_branches(fallback);
  const Branch *last = inherited + fallback->count;
  for (size_t own = base; own < end || inherited < last;) {
    if (own == end || (inherited < last && inherited->value < diagrams->branch_stack.items[own].value)) {
      PUSH(diagrams->branch_stack, *inherited++);
    } else {
      inherited += inherited < last && inherited->value == diagrams->branch_stack.items[own].value;
      PUSH(diagrams->branch_stack, diagrams->branch_stack.items[own++]);
    }
  }
  Fdd merged = pop_branch(diagrams, fallback->field, end, fallback->otherwise);
  diagrams->branch_stack.count = base;
  return merged;
}

typedef struct {
  Field field, higher;
  size_t base, end;
  Fdd otherwise;
} Reordering;

static Fdd switch_below(Diagrams *diagrams, const Reordering *work, Value value) {
  size_t base = diagrams->branch_stack.count;
  for (size_t i = work->base; i < work->end; i++) {
    Branch branch = diagrams->branch_stack.items[i];
    PUSH(diagrams->branch_stack, {branch.value, fdd_cofactor(diagrams, branch.child, work->higher, value)});
  }
  return fdd_switch(diagrams, work->field, base,
                    fdd_cofactor(diagrams, work->otherwise, work->higher, value));
}

// Some child tests a field that must come first.
static Fdd switch_reordered(Diagrams *diagrams, const Reordering *work) {
  PUSH(diagrams->branch_stack, {work->field, work->otherwise});
  uint32_t entry = intern(&diagrams->switches, diagrams->branch_stack.items + work->base,
                          (work->end + 1 - work->base) * sizeof(Branch));
  diagrams->branch_stack.count = work->end;
  Fdd *result = interned_note(&diagrams->switches, entry);
  if (*result == NO_FDD) {
    for (size_t i = work->base; i < work->end; i++)
      push_tested_values(diagrams, diagrams->branch_stack.items[i].child, work->higher);
    push_tested_values(diagrams, work->otherwise, work->higher);
    sort_pushed_values(diagrams, work->end);
    for (size_t i = work->end; i < diagrams->branch_stack.count; i++) {
      Fdd child = switch_below(diagrams, work, diagrams->branch_stack.items[i].value);
      diagrams->branch_stack.items[i].child = child;
    }
    *result = pop_branch(diagrams, work->higher, work->end, switch_below(diagrams, work, OTHER_VALUE));
  }
  diagrams->branch_stack.count = work->base;
  return *result;
}

Fdd fdd_switch(Diagrams *diagrams, Field field, size_t base, Fdd otherwise) {
  size_t end = diagrams->branch_stack.count;
  Fdd highest = otherwise;
  uint32_t highest_level = root_level(diagrams, otherwise);
  for (size_t i = base; i < end; i++) {
    Branch branch = diagrams->branch_stack.items[i];
    Fdd child = fdd_restrict_field(diagrams, branch.child, field, branch.value);
    diagrams->branch_stack.items[i].child = child;
    if (root_level(diagrams, child) < highest_level) {
      highest = child;
      highest_level = root_level(diagrams, child);
    }
  }
  if (highest_level > field_level(diagrams, field))
    return pop_branch(diagrams, field, base, otherwise);
  const FddNode *top = fdd_node(diagrams, highest);
  if (top->field == field)
    return merge_with_default(diagrams, base, top);
  return switch_reordered(diagrams, &(Reordering){field, top->field, base, end, otherwise});
}

// Walks a diagram's children by rising value of a field that does not lie below its root.
typedef struct {
  const Branch *next, *end;
  Fdd otherwise;
} Cursor;

static Cursor cursor_on(const Diagrams *diagrams, Fdd fdd, Field field) {
  const FddNode *node = fdd_node(diagrams, fdd);
  return node->field == field
             ? (Cursor){node_branches(node), node_branches(node) + node->count, node->otherwise}
             : (Cursor){NULL, NULL, fdd};
}

static Value least_value(const Cursor *cursor, Value bound) {
  return cursor->next != cursor->end && cursor->next->value < bound ? cursor->next->value : bound;
}

static Fdd take_child(Cursor *cursor, Value value) {
  return cursor->next != cursor->end && cursor->next->value == value ? cursor->next++->child
                                                                     : cursor->otherwise;
}

Fdd fdd_if(Diagrams *diagrams, Fdd guard, Fdd then, Fdd otherwise) {
  if (guard == FDD_IDENTITY || guard == FDD_DROP || then == otherwise)
    return guard == FDD_IDENTITY ? then : otherwise;
  if (then == FDD_IDENTITY && otherwise == FDD_DROP)
    return guard;
  MemoKey key = {guard, then, otherwise};
  Fdd known = memo_find(&diagrams->conditionals, key);
  if (known != NO_FDD)
    return known;
  Fdd highest = root_level(diagrams, then) < root_level(diagrams, guard) ? then : guard;
  Field field = fdd_node(diagrams, root_level(diagrams, otherwise) < root_level(diagrams, highest) ? otherwise
                                                                                                   : highest)
                    ->field;
  Cursor test = cursor_on(diagrams, guard, field);
  Cursor yes = cursor_on(diagrams, then, field);
  Cursor no = cursor_on(diagrams, otherwise, field);
  size_t base = diagrams->branch_stack.count;
  while (true) {
    Value value = least_value(&test, least_value(&yes, least_value(&no, OTHER_VALUE)));
    Fdd child = fdd_if(diagrams, take_child(&test, value), take_child(&yes, value), take_child(&no, value));
    if (value == OTHER_VALUE)
      return memo_store(&diagrams->conditionals, key, pop_branch(diagrams, field, base, child));
    PUSH(diagrams->branch_stack, {value, child});
  }
}
