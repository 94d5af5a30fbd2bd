// Diagrams as one table of nodes. Its order depends on content alone, so equal diagrams give equal bytes.
#pragma once

#include "common/netkat/fdd/fdd.h"
#include "common/netkat/wire/weights.h"

typedef struct {
  Numbering nodes, actions;
  Handles action_sizes, action_fields, node_tests, node_sizes, branch_children;
  Handles outcome_actions, outcome_weights, roots;
  Words action_values, branch_values;
  WeightWriter weights;
  Pnk__DiagramTable message;
} DiagramWriter;

// In both functions, `fields` numbers the fields that may occur, in rising order. With NULL, all may,
// and they keep their own numbers.

// Valid until the next call.
Pnk__DiagramTable *write_diagrams(DiagramWriter *writer, const Diagrams *diagrams, const Numbering *fields,
                                  const Fdd *roots, size_t count);
void diagram_writer_release(DiagramWriter *writer);

// Fails unless there are `count` roots. That a leaf's weights sum to 1 is left to the caller.
bool read_diagrams(const Pnk__DiagramTable *table, Diagrams *diagrams, const Numbering *fields,
                   Scrutiny scrutiny, Fdd *roots, size_t count, Arena *arena, Error *error);
