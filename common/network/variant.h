// A topology with a few changes. Making one copies only the links.
//
//   Variant variant = variant_of(topology);
//   PUSH(variant.edits, {EDIT_CABLE_DOWN, link});
//   const Topology *changed = variant_apply(&variant);
#pragma once

#include "common/network/igp.h"

typedef enum {
  EDIT_CABLE_DOWN, // in both directions
  EDIT_NEW_CABLE,  // it gets the next free port at each end, a cost and a length of 1, and nothing else
  // The rest change one direction. The first five set the link's attribute to `value`.
  EDIT_COST,
  EDIT_FAIL,
  EDIT_LENGTH,
  EDIT_CAPACITY,
  EDIT_BUNDLE,
  EDIT_LEAVE_GROUPS,
  EDIT_JOIN_GROUP,
  EDIT_KIND_COUNT
} EditKind;

// In the place of a link of the base: the two directions of the latest new cable.
#define NEW_LINK_THERE (NO_LINK - 2)
#define NEW_LINK_BACK (NO_LINK - 1)

typedef struct {
  uint32_t kind;  // an EditKind
  LinkIndex link; // of the base's cabling; for a new cable, the switch at one end
  uint32_t value; // a number, a bundle or a group; for a new cable, the switch at the other end
} Edit;

typedef VECTOR(Edit) TopologyEdits;

typedef struct {
  const Topology *base; // the cabling
  Rationals *rationals; // for the edits' numbers; it extends the base's table
  TopologyEdits edits;  // in the order in which they apply
  Handles origins;      // by link of the changed cabling: its link in the base, or NO_LINK
  Topology cabling, *joined;
  Igp igp;
} Variant;

// With no edits. It borrows the topology.
Variant variant_of(const Topology *topology);
void variant_release(Variant *variant);

// Switches and ports keep their numbers, and so do links unless cables come or go. The result holds until the
// next call, if the variant does not move. NULL if the edits leave a bundle with a flaw.
const Topology *variant_apply(Variant *variant);

// For checking a message: whether the edits name only what the topology has, with values that suit.
bool edits_fit(const Topology *topology, const Edit *edits, size_t count);

// Takes the cables of these links out of a topology that is still being read.
void remove_cables(Topology *cabling, IndexList links);
