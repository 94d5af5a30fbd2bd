// Operations that choose between diagrams by looking at the packet.
#pragma once

#include "common/netkat/fdd/fdd.h"

// `fdd` for the packets that agree with this partial one. Linear in the part that tests its fields.
Fdd fdd_restrict(Diagrams *diagrams, Fdd fdd, Action packet);
Fdd fdd_restrict_field(Diagrams *diagrams, Fdd fdd, Field field, Value value);

// Like fdd_branch, but the children may test any field. The branches are those of branch_stack from
// `base` on, and are popped.
Fdd fdd_switch(Diagrams *diagrams, Field field, size_t base, Fdd otherwise);

// `guard` is a predicate: its leaves are FDD_IDENTITY and FDD_DROP.
Fdd fdd_if(Diagrams *diagrams, Fdd guard, Fdd then, Fdd otherwise);

// For operations that split several diagrams on one field. Pushes a branch for each value that the root
// of `fdd` tests `field` for; sort_pushed_values() then leaves each value once, rising.
void push_tested_values(Diagrams *diagrams, Fdd fdd, Field field);
void sort_pushed_values(Diagrams *diagrams, size_t base);

// `field` must not lie below the root. OTHER_VALUE gives the default child.
static inline Fdd fdd_cofactor(const Diagrams *diagrams, Fdd fdd, Field field, Value value) {
  const FddNode *node = fdd_node(diagrams, fdd);
  return node->field == field ? node_child(node, value) : fdd;
}
