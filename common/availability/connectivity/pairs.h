// The question's pairs, as the cells of a table. Connectivity has no direction, so the rows are the targets
// or the sources, whichever are fewer. If both are the same vertices, a pair and its reverse share one cell.
#pragma once

#include "common/availability/connectivity/graph.h"

typedef struct {
  Handles vertices; // rising
  uint32_t *places; // by vertex: where it stands among them, or NO_HANDLE
} Axis;

typedef struct {
  Axis rows, columns;
  bool has_sources_as_rows, is_symmetric;
  double total_weight;
} Pairs;

Pairs pairs_of(const AvailabilityQuestion *question, const RiskGraph *graph);
void pairs_release(Pairs *pairs);

// By source of the question. The caller frees them.
double *source_weights(const AvailabilityQuestion *question);

static inline size_t cell_count(const Pairs *pairs) {
  return pairs->rows.vertices.count * pairs->columns.vertices.count;
}

static inline size_t cell_at(const Pairs *pairs, size_t row, size_t column) {
  size_t width = pairs->columns.vertices.count;
  return pairs->is_symmetric && column < row ? column * width + row : row * width + column;
}

static inline size_t cell_of(const Pairs *pairs, uint32_t source, uint32_t target) {
  return pairs->has_sources_as_rows
             ? cell_at(pairs, pairs->rows.places[source], pairs->columns.places[target])
             : cell_at(pairs, pairs->rows.places[target], pairs->columns.places[source]);
}

static inline Edge cell_ends(const Pairs *pairs, size_t cell) {
  size_t width = pairs->columns.vertices.count;
  return (Edge){{pairs->rows.vertices.items[cell / width], pairs->columns.vertices.items[cell % width]}};
}
