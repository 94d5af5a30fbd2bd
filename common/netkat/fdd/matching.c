// Rules live on a stack of Diagrams, which moves as it grows, so they are reached by index.
#include "common/netkat/fdd/matching.h"

#include "common/base/tuning.h"
#include "common/netkat/fdd/branching.h"

// The field that must hold one of some particular values for the rule to apply, or NO_FIELD.
static Field key_field(const Diagrams *diagrams, const Rule *rule) {
  if (rule->field != NO_FIELD)
    return rule->field;
  const FddNode *node = fdd_node(diagrams, rule->guard);
  return node->otherwise == FDD_DROP ? node->field : NO_FIELD;
}

static int compare_rules(const void *a, const void *b) {
  const Rule *left = a;
  const Rule *right = b;
  return left->value == right->value ? ORDER(left->position, right->position)
                                     : ORDER(left->value, right->value);
}

// Pushes the rules in [from, to) again, one for each value of their key, by value and then by priority.
static void push_sorted_by_key(Diagrams *diagrams, size_t from, size_t to) {
  size_t base = diagrams->rule_stack.count;
  for (size_t i = from; i < to; i++) {
    Rule rule = diagrams->rule_stack.items[i];
    if (rule.field != NO_FIELD) {
      PUSH(diagrams->rule_stack, {rule.value, NO_FIELD, rule.guard, rule.body, (uint32_t)i});
      continue;
    }
    const FddNode *node = fdd_node(diagrams, rule.guard);
    for (const Branch *branch = node_branches(node); branch < node_branches(node) + node->count; branch++)
      PUSH(diagrams->rule_stack, {branch->value, NO_FIELD, branch->child, rule.body, (uint32_t)i});
  }
  Rule *rules = diagrams->rule_stack.items;
  for (size_t i = base + 1; i < diagrams->rule_stack.count; i++)
    if (rules[i - 1].value > rules[i].value) {
      qsort(rules + base, diagrams->rule_stack.count - base, sizeof *rules, compare_rules);
      break;
    }
}

static Fdd match_on_key(Diagrams *diagrams, Field field, size_t from, size_t to, Fdd otherwise) {
  size_t sorted = diagrams->rule_stack.count;
  push_sorted_by_key(diagrams, from, to);
  size_t end = diagrams->rule_stack.count;
  size_t base = diagrams->branch_stack.count;
  for (size_t i = sorted; i < end;) {
    Value value = diagrams->rule_stack.items[i].value;
    for (; i < end && diagrams->rule_stack.items[i].value == value; i++) {
      Rule rule = diagrams->rule_stack.items[i];
      rule.body = fdd_restrict_field(diagrams, rule.body, field, value);
      PUSH(diagrams->rule_stack, rule);
    }
    Fdd child = fdd_first_match(diagrams, end, fdd_restrict_field(diagrams, otherwise, field, value));
    PUSH(diagrams->branch_stack, {value, child});
  }
  return fdd_switch(diagrams, field, base, otherwise);
}

// Folding copies the whole diagram for each run of rules with one key.
static bool has_many_runs(const Diagrams *diagrams, size_t base) {
  size_t runs = 0;
  Field before = NO_FIELD;
  bool is_long = diagrams->rule_stack.count - base > MOST_FOLDED_RUNS;
  for (size_t i = base; is_long && i < diagrams->rule_stack.count && runs <= MOST_FOLDED_RUNS; i++) {
    Field key = key_field(diagrams, &diagrams->rule_stack.items[i]);
    runs += key == NO_FIELD || key != before;
    before = key;
  }
  return runs > MOST_FOLDED_RUNS;
}

static Fdd match_by_halves(Diagrams *diagrams, size_t base, Fdd otherwise) {
  size_t middle = (base + diagrams->rule_stack.count) / 2;
  Fdd later = fdd_first_match(diagrams, middle, otherwise);
  bool is_disjunction = true;
  for (size_t i = base; i < middle; i++) {
    Rule rule = diagrams->rule_stack.items[i];
    is_disjunction &= rule.body == FDD_IDENTITY;
    rule.body = FDD_IDENTITY;
    PUSH(diagrams->rule_stack, rule);
  }
  Fdd applies = fdd_first_match(diagrams, middle, FDD_DROP);
  Fdd earlier = is_disjunction ? FDD_IDENTITY : fdd_first_match(diagrams, base, FDD_DROP);
  diagrams->rule_stack.count = base;
  return fdd_if(diagrams, applies, earlier, later);
}

Fdd fdd_first_match(Diagrams *diagrams, size_t base, Fdd otherwise) {
  if (has_many_runs(diagrams, base))
    return match_by_halves(diagrams, base, otherwise);
  while (diagrams->rule_stack.count > base) {
    size_t to = diagrams->rule_stack.count;
    size_t from = to - 1;
    Rule last = diagrams->rule_stack.items[from];
    Field key = key_field(diagrams, &last);
    while (key != NO_FIELD && from > base &&
           key_field(diagrams, &diagrams->rule_stack.items[from - 1]) == key)
      from--;
    bool alone = from + 1 == to && last.field == NO_FIELD;
    otherwise = alone ? fdd_if(diagrams, last.guard, last.body, otherwise)
                      : match_on_key(diagrams, key, from, to, otherwise);
    diagrams->rule_stack.count = from;
  }
  return otherwise;
}
