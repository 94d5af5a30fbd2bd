// Diagrams for people and for other tools.
#pragma once

#include "common/base/error.h"
#include "common/netkat/fdd/cost_table.h"
#include "common/netkat/fdd/fdd.h"

// Graphviz DOT, drawn as in the paper: a test's solid edge is taken if it holds and its dashed edge if
// not, and a box holds a distribution over actions.
void write_diagram_dot(Diagrams *diagrams, Fdd fdd, const CostTable *costs, FILE *out);

enum { MOST_MATRIX_ROWS = 1000000, MOST_MATRIX_ENTRIES = 20000000 };

// The stochastic matrix, as Matrix Market. Row 1 is the dropped packet. The others are the symbolic
// packets, in which each field has a value that the diagram mentions, or `*` if its range has another;
// comments list them. Writes nothing on failure.
bool write_diagram_matrix(Diagrams *diagrams, Fdd fdd, FILE *out, Error *error);
