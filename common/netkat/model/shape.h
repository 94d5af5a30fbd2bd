// The FDD of a port choice without its weights, laid out flat so that the master follows it with no search.
// Switches that differ only in their probabilities and neighbours have the same shape.
//
// The FDD tests how the packet arrived, `seen` and `detour`. Those select a leaf, which is a run of moves. A
// switch's diagram is a shape, and a weight for each move.
#pragma once

#include "common/netkat/fdd/fdd.h"

enum { ARRIVAL_AXIS, SEEN_AXIS, DETOUR_AXIS, AXIS_COUNT };

#define DROPPED NO_HANDLE
#define UNCHANGED NO_HANDLE

typedef struct {
  uint32_t slot;         // of the link that is taken, or DROPPED
  uint32_t seen, detour; // their new values, or UNCHANGED
} Move;

typedef struct {
  uint32_t slot_count, leaf_count, move_count;
  uint32_t extents[AXIS_COUNT]; // the last value along an axis stands for all higher ones too
  uint32_t words[]; // where each leaf's moves start, and their end; the moves; a leaf for each input
} Shape;

static inline const uint32_t *leaf_starts(const Shape *shape) { return shape->words; }
static inline const Move *shape_moves(const Shape *shape) {
  return (const Move *)(shape->words + shape->leaf_count + 1);
}
static inline const uint32_t *leaf_table(const Shape *shape) {
  return (const uint32_t *)(shape_moves(shape) + shape->move_count);
}

static inline uint32_t shape_leaf(const Shape *shape, const uint32_t input[AXIS_COUNT]) {
  size_t index = 0;
  for (int axis = 0; axis < AXIS_COUNT; axis++)
    index = index * shape->extents[axis] +
            (input[axis] < shape->extents[axis] ? input[axis] : shape->extents[axis] - 1);
  return leaf_table(shape)[index];
}

// For a port choice whose ports are its slots plus one. Fills `words` with the shape, and `weights` with the
// weight of each move.
void flatten_diagram(const Diagrams *diagrams, Fdd fdd, uint32_t slot_count, Handles *words,
                     Handles *weights);

// Whether words from elsewhere are a shape in which every index is in range.
bool is_shape(const uint32_t *words, size_t count);
