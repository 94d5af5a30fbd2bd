// The diagrams of switches, each of which takes a packet one hop. They are hash-consed, so two switches have
// the same handle exactly when they have the same content, whichever ranks compiled them.
#pragma once

#include "common/netkat/model/fraction_table.h"
#include "common/netkat/model/shape.h"

// A double or a Weight for each move follows. An exact diagram has a position in its table of fractions
// instead, and then that table. A symbolic one has only the number of its forwarding.
typedef struct {
  uint32_t shape;
  uint32_t has_doubles;
} SwitchDiagram;

typedef struct {
  const Rationals *numbers; // of the forwardings
  Rationals *rationals;
  Weights *weights; // symbolic ones are the outputs of circuits
  Interner shapes;
  Interner diagrams;    // the note of an exact or symbolic one is its first weight
  Interner forwardings; // the keys of those that this rank has compiled; the note is the diagram
  VECTOR(uint64_t) scratch;
} Hops;

// Borrows the numbers. With symbolic weights, they keep their handles among `rationals`.
Hops hops_new(const Rationals *numbers, WeightKind kind);
void hops_release(Hops *hops);

// Roughly what the diagrams and their numbers take.
size_t hops_bytes(const Hops *hops);

uint32_t add_shape(Hops *hops, const uint32_t *words, size_t count);

// Room for a weight for each of the shape's moves. Fill it in, and then call finish_diagram().
void *begin_diagram(Hops *hops, uint32_t shape, bool has_doubles);
uint32_t finish_diagram(Hops *hops);

typedef struct {
  const mp_limb_t *items;
  size_t count;
} LimbSpan;

uint32_t add_exact_diagram(Hops *hops, uint32_t shape, const uint32_t *positions, LimbSpan fractions);
LimbSpan diagram_fractions(const Hops *hops, uint32_t diagram);

uint32_t add_symbolic_diagram(Hops *hops, uint32_t shape, uint32_t forwarding, Weight first);

// What to add to each of diagram_weights() to get its Weight; in a symbolic diagram, to the number of a move.
static inline Weight weight_offset(const Hops *hops, uint32_t diagram) {
  return hops->weights->kind == ROUNDED_WEIGHTS ? 0 : *interned_note(&hops->diagrams, diagram);
}

static inline const Shape *shape_at(const Hops *hops, uint32_t shape) {
  return interned_bytes(&hops->shapes, shape);
}

static inline const SwitchDiagram *diagram_at(const Hops *hops, uint32_t diagram) {
  return interned_bytes(&hops->diagrams, diagram);
}

static inline const Shape *shape_of_diagram(const Hops *hops, uint32_t diagram) {
  return shape_at(hops, diagram_at(hops, diagram)->shape);
}

static inline const double *diagram_doubles(const SwitchDiagram *diagram) {
  return (const double *)(diagram + 1);
}
static inline const Weight *diagram_weights(const SwitchDiagram *diagram) {
  return (const Weight *)(diagram + 1);
}
