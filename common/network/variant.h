// A topology with a few changes. Making one copies only the links, and sending one takes only the changes.
//
//   Variant variant = variant_of(topology);
//   PUSH(variant.edits, {EDIT_CABLE_DOWN, link});
//   const Topology *changed = variant_apply(&variant);
#pragma once

#include "common/base/error.h"
#include "common/network/topology.h"

typedef enum { EDIT_CABLE_DOWN, EDIT_COST, EDIT_NEW_CABLE } EditKind;

typedef struct {
  uint32_t kind;  // an EditKind
  LinkIndex link; // of the base. A cable goes in both directions, and a cost changes in one
  Rational cost;
  // Of a new cable, which gets the next free port at each end. The last two count if the base has any such.
  SwitchIndex ends[2];
  Rational fail, length, capacity;
} Edit;

typedef struct {
  const Topology *base;
  Rationals *rationals; // for the edits' numbers; it extends the base's table
  VECTOR(Edit) edits;
  Topology changed;
} Variant;

// With no edits. It borrows the base.
Variant variant_of(const Topology *base);
void variant_release(Variant *variant);

// Switches and ports keep their numbers, and links do not. The result holds until the next call, if the
// variant does not move.
const Topology *variant_apply(Variant *variant);

// Takes the cables of these links out of a topology that is still being read.
void remove_cables(Topology *cabling, IndexList links);

// Appends to `out`, as the message pnk.Variant.
void variant_encode(const Variant *variant, Bytes *out);

// Into a variant of the same base that has no edits. Checks them, and applies them.
const Topology *variant_decode(const Bytes *bytes, Variant *variant, Error *error);
