#include "common/network/variant.h"

#include "common/network/soundness.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/topology.pb-c.h"

#include <string.h>

Variant variant_of(const Topology *base) {
  Variant variant = {base, rationals_extend(base->rationals), .changed = *base};
  Topology *changed = &variant.changed;
  changed->rationals = variant.rationals;
  memset(&changed->links, 0, sizeof changed->links);
  changed->first_link = changed->lengths = changed->capacities = changed->link_bundles = (Handles){0};
  changed->link_srlgs = (SrlgMembers){0};
  return variant;
}

void variant_release(Variant *variant) {
  rationals_free(variant->rationals);
  RELEASE(variant->edits);
  RELEASE(variant->changed.links);
  RELEASE(variant->changed.first_link);
  RELEASE(variant->changed.lengths);
  RELEASE(variant->changed.capacities);
  RELEASE(variant->changed.link_srlgs);
  RELEASE(variant->changed.link_bundles);
}

// By link of the base: its new cost, or 0 if it is gone.
static Rational *costs_after(const Variant *variant) {
  const Topology *base = variant->base;
  Rational *costs = allocate(base->links.count, sizeof *costs);
  for (LinkIndex link = 0; link < base->links.count; link++)
    costs[link] = base->links.items[link].cost;
  FOR_EACH (edit, variant->edits)
    if (edit->kind == EDIT_COST && costs[edit->link] != RATIONAL_ZERO) {
      costs[edit->link] = edit->cost;
    } else if (edit->kind == EDIT_CABLE_DOWN) {
      LinkIndex back = reverse_of_link(base, edit->link);
      costs[edit->link] = costs[back == NO_LINK ? edit->link : back] = RATIONAL_ZERO;
    }
  return costs;
}

// Above the switch's own ports, those at which one-way links arrive, and those of earlier new cables.
static uint32_t new_port(const Variant *variant, const Edit *cable, SwitchIndex at) {
  const Topology *base = variant->base;
  const uint32_t *links = base->first_link.items + at, *hosts = base->first_host_port.items + at;
  uint32_t port = links[0] < links[1] ? base->links.items[links[1] - 1].from_port : 0;
  if (hosts[0] < hosts[1] && base->host_ports.items[hosts[1] - 1].port > port)
    port = base->host_ports.items[hosts[1] - 1].port;
  FOR_EACH (link, base->links)
    port = link->to == at && link->to_port > port ? link->to_port : port;
  for (const Edit *edit = variant->edits.items; edit <= cable; edit++)
    port += edit->kind == EDIT_NEW_CABLE && (edit->ends[0] == at || edit->ends[1] == at);
  return port;
}

static void add_link(Variant *variant, Link link, Rational length, Rational capacity, uint32_t bundle) {
  PUSH(variant->changed.links, link);
  if (variant->base->lengths.count)
    PUSH(variant->changed.lengths, length);
  if (variant->base->capacities.count)
    PUSH(variant->changed.capacities, capacity);
  if (variant->base->link_bundles.count)
    PUSH(variant->changed.link_bundles, bundle);
}

static void add_new_cables(Variant *variant, SwitchIndex at) {
  FOR_EACH (edit, variant->edits)
    if (edit->kind == EDIT_NEW_CABLE && (edit->ends[0] == at || edit->ends[1] == at)) {
      SwitchIndex to = edit->ends[edit->ends[0] == at];
      Link link = {to, new_port(variant, edit, at), new_port(variant, edit, to), edit->fail, edit->cost, 0};
      add_link(variant, link, edit->length, edit->capacity, NO_HANDLE);
    }
}

static Rational item_or_none(Handles items, size_t index) {
  return items.count ? items.items[index] : NO_RATIONAL;
}

const Topology *variant_apply(Variant *variant) {
  const Topology *base = variant->base;
  Topology *changed = &variant->changed;
  changed->links.count = changed->first_link.count = changed->lengths.count = changed->capacities.count =
      changed->link_srlgs.count = changed->link_bundles.count = 0;
  Rational *costs = costs_after(variant);
  size_t member = 0;
  for (SwitchIndex at = 0; at < base->switches.count; at++) {
    PUSH(changed->first_link, (uint32_t)changed->links.count);
    FOR_EACH_LINK (index, base, at) {
      Link link = base->links.items[index];
      link.cost = costs[index];
      for (; member < base->link_srlgs.count && base->link_srlgs.items[member].member == index; member++)
        if (link.cost != RATIONAL_ZERO)
          PUSH(changed->link_srlgs, {(uint32_t)changed->links.count, base->link_srlgs.items[member].srlg});
      if (link.cost != RATIONAL_ZERO)
        add_link(variant, link, item_or_none(base->lengths, index), item_or_none(base->capacities, index),
                 item_or_none(base->link_bundles, index));
    }
    add_new_cables(variant, at);
  }
  PUSH(changed->first_link, (uint32_t)changed->links.count);
  free(costs);
  return changed;
}

void remove_cables(Topology *cabling, IndexList links) {
  Variant variant = variant_of(cabling);
  FOR_EACH (link, links)
    PUSH(variant.edits, {.kind = EDIT_CABLE_DOWN, .link = *link});
  Topology earlier = *cabling;
  *cabling = *variant_apply(&variant);
  cabling->rationals = earlier.rationals;
  variant.changed = earlier; // so that its links are the ones to be freed
  variant_release(&variant);
}

void variant_encode(const Variant *variant, Bytes *out) {
  Arena arena = {0};
  Pnk__Variant message = PNK__VARIANT__INIT;
  message.rationals = pack_table(variant->rationals, rationals_count(variant->base->rationals), &arena);
  LEND_WORDS(message, edits, variant->edits);
  pack_message(&message.base, out);
  arena_release(&arena);
}

static bool fits_base(const Edit *edit, const Topology *base) {
  return edit->kind == EDIT_NEW_CABLE ? are_below(edit->ends, 2, base->switches.count)
                                      : edit->kind < EDIT_NEW_CABLE && edit->link < base->links.count;
}

const Topology *variant_decode(const Bytes *bytes, Variant *variant, Error *error) {
  Arena arena = {0};
  const Pnk__Variant *message =
      unpack_message(&pnk__variant__descriptor, bytes->items, bytes->count, &arena, error);
  bool fits = message &&
              unpack_table(message->rationals, variant->rationals, rationals_count(variant->rationals)) &&
              TAKE_WORDS(variant->edits, message, edits);
  arena_release(&arena);
  FOR_EACH (edit, variant->edits)
    fits = fits && fits_base(edit, variant->base);
  if (fits && !topology_flaw(variant_apply(variant)))
    return &variant->changed;
  malformed(error, "changes that do not fit their topology");
  return NULL;
}
