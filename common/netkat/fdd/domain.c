#include "common/netkat/fdd/domain.h"

static void add_binding(Domain *domain, Memo *seen, Binding binding) {
  if (memo_mark(seen, binding.field, binding.value))
    PUSH(*domain, binding);
}

Domain domain_of(const Diagrams *diagrams, const Fdd *roots, size_t count, Mentions mentions) {
  Domain domain = {0};
  Memo seen = {0};
  Handles nodes = {0};
  fdd_collect(diagrams, roots, count, &nodes);
  FOR_EACH (fdd, nodes) {
    const FddNode *node = fdd_node(diagrams, *fdd);
    for (size_t i = 0; !is_leaf(node) && mentions & TESTED_VALUES && i < node->count; i++)
      add_binding(&domain, &seen, (Binding){node->field, node_branches(node)[i].value});
    for (size_t i = 0; is_leaf(node) && mentions & ASSIGNED_VALUES && i < node->count; i++) {
      Bindings assigned = action_bindings(&diagrams->actions, leaf_outcomes(node)[i].action);
      FOR_EACH (binding, assigned)
        add_binding(&domain, &seen, *binding);
    }
  }
  qsort(RESERVE(domain, 1), domain.count, sizeof(Binding), compare_bindings);
  RELEASE(nodes);
  memo_release(&seen);
  return domain;
}

static size_t first_not_below(const Domain *domain, Binding wanted) {
  size_t low = 0;
  BISECT(low, domain->count, compare_bindings(&domain->items[probe], &wanted) < 0);
  return low;
}

Bindings domain_values(const Domain *domain, Field field) {
  size_t first = first_not_below(domain, (Binding){field, 0});
  return (Bindings){domain->items + first, first_not_below(domain, (Binding){field + 1, 0}) - first};
}

bool domain_has(const Domain *domain, Field field, Value value) {
  return bsearch(&(Binding){field, value}, domain->items, domain->count, sizeof(Binding), compare_bindings);
}

Value domain_fresh_value(const Domain *domain, Field field) {
  Bindings taken = domain_values(domain, field);
  Value value = 0;
  while (value < taken.count && taken.items[value].value == value)
    value++;
  return value;
}
