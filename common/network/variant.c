#include "common/network/variant.h"

#include "common/network/bgp.h"
#include "common/network/bundles.h"

#include <string.h>
#include <sys/param.h>

// A link of the base or of a new cable, with all that an edit can change but its groups.
typedef struct {
  Link link;
  SwitchIndex from;
  Rational length, capacity;
  uint32_t bundle;
  bool is_gone;
} EditedLink;

typedef struct {
  VECTOR(EditedLink) links; // those of the base, and then the new ones
  SrlgMembers memberships;  // of those links, in any order
  uint32_t *last_ports;     // by switch; NULL until a cable is added
  bool has_capacities, has_bundles;
} EditedCabling;

Variant variant_of(const Topology *topology) {
  return (Variant){.base = cabling_of(topology), .rationals = rationals_extend(topology->rationals)};
}

static void release_links(Topology *cabling) {
  RELEASE(cabling->links);
  RELEASE(cabling->first_link);
  RELEASE(cabling->lengths);
  RELEASE(cabling->capacities);
  RELEASE(cabling->link_srlgs);
  RELEASE(cabling->link_bundles);
}

static void forget_result(Variant *variant) {
  if (variant->joined)
    split_cables(variant->joined);
  variant->joined = NULL;
  release_links(&variant->cabling);
  RELEASE(variant->igp.interfaces);
  variant->origins.count = 0;
}

void variant_release(Variant *variant) {
  forget_result(variant);
  rationals_free(variant->rationals);
  RELEASE(variant->edits);
  RELEASE(variant->origins);
}

static EditedCabling start_editing(const Topology *base) {
  EditedCabling edited = {.has_capacities = base->capacities.count, .has_bundles = base->link_bundles.count};
  RESERVE(edited.links, base->links.count + 1);
  for (SwitchIndex from = 0; from < base->switches.count; from++)
    FOR_EACH_LINK (link, base, from)
      PUSH(edited.links,
           {base->links.items[link], from, item_or_none(base->lengths, link),
            item_or_none(base->capacities, link), item_or_none(base->link_bundles, link), false});
  APPEND(edited.memberships, base->link_srlgs);
  return edited;
}

// By switch: its highest port, counting those of hosts, those at which one-way links arrive, and those of
// cables that are gone and have left a name or an area behind. An exit's stay above all.
static uint32_t *find_last_ports(const Topology *base) {
  uint32_t *last = allocate_zeroed(base->switches.count, sizeof *last);
  for (SwitchIndex at = 0; at < base->switches.count; at++) {
    FOR_EACH_LINK (index, base, at) {
      const Link *link = &base->links.items[index];
      last[at] = MAX(last[at], is_exit_node(base, link->to) ? 0 : link->from_port);
      last[link->to] = MAX(last[link->to], link->to_port);
    }
    for (uint32_t i = base->first_host_port.items[at]; i < base->first_host_port.items[at + 1]; i++)
      last[at] = MAX(last[at], base->host_ports.items[i].port);
  }
  FOR_EACH (named, base->port_names)
    last[named->at] = MAX(last[named->at], base->bgp && named->port >= LOWEST_EXIT_PORT ? 0 : named->port);
  for (size_t i = 0; base->igp && i < base->igp->interfaces.count; i++)
    last[base->igp->interfaces.items[i].at] =
        MAX(last[base->igp->interfaces.items[i].at], base->igp->interfaces.items[i].port);
  return last;
}

static void add_cable(EditedCabling *edited, const Topology *base, const SwitchIndex ends[2]) {
  if (!edited->last_ports)
    edited->last_ports = find_last_ports(base);
  const uint32_t ports[] = {++edited->last_ports[ends[0]], ++edited->last_ports[ends[1]]};
  for (int side = 0; side < 2; side++)
    PUSH(edited->links, {{ends[!side], ports[side], ports[!side], NO_RATIONAL, RATIONAL_ONE, 0},
                         ends[side],
                         RATIONAL_ONE,
                         NO_RATIONAL,
                         NO_HANDLE,
                         false});
}

static void leave_groups(SrlgMembers *memberships, uint32_t link) {
  size_t kept = 0;
  FOR_EACH (membership, *memberships)
    if (membership->member != link)
      memberships->items[kept++] = *membership;
  memberships->count = kept;
}

static void apply_edit(EditedCabling *edited, const Topology *base, Edit edit) {
  if (edit.kind == EDIT_NEW_CABLE) {
    add_cable(edited, base, (SwitchIndex[]){edit.link, edit.value});
    return;
  }
  uint32_t index =
      edit.link < NEW_LINK_THERE ? edit.link : (uint32_t)edited->links.count - (NO_LINK - edit.link);
  EditedLink *link = &edited->links.items[index];
  uint32_t *const attributes[EDIT_KIND_COUNT] = {[EDIT_COST] = &link->link.cost,
                                                 [EDIT_FAIL] = &link->link.fail,
                                                 [EDIT_LENGTH] = &link->length,
                                                 [EDIT_CAPACITY] = &link->capacity,
                                                 [EDIT_BUNDLE] = &link->bundle};
  if (attributes[edit.kind])
    *attributes[edit.kind] = edit.value;
  edited->has_capacities |= edit.kind == EDIT_CAPACITY;
  edited->has_bundles |= edit.kind == EDIT_BUNDLE;
  if (edit.kind == EDIT_LEAVE_GROUPS)
    leave_groups(&edited->memberships, index);
  if (edit.kind == EDIT_JOIN_GROUP)
    PUSH(edited->memberships, {index, edit.value});
  if (edit.kind == EDIT_CABLE_DOWN) {
    LinkIndex back = topology_reverse_link(base, link->from, index);
    link->is_gone = edited->links.items[back == NO_LINK ? index : back].is_gone = true;
  }
}

// Returns the link's new number.
static LinkIndex place_link(Variant *variant, const EditedCabling *edited, uint32_t index) {
  const EditedLink *link = &edited->links.items[index];
  Topology *cabling = &variant->cabling;
  if (link->is_gone)
    return NO_LINK;
  PUSH(cabling->links, link->link);
  PUSH(variant->origins, index < variant->base->links.count ? index : NO_LINK);
  if (variant->base->lengths.count)
    PUSH(cabling->lengths, link->length);
  if (edited->has_capacities)
    PUSH(cabling->capacities, link->capacity);
  if (edited->has_bundles)
    PUSH(cabling->link_bundles, link->bundle);
  return (LinkIndex)cabling->links.count - 1;
}

// `numbers` gives each edited link its new number. A link's groups keep their order.
static void place_memberships(Topology *cabling, const SrlgMembers *memberships, const LinkIndex *numbers) {
  FOR_EACH (membership, *memberships) {
    SrlgMember placed = {numbers[membership->member], membership->srlg};
    if (placed.member == NO_LINK)
      continue;
    PUSH(cabling->link_srlgs, placed);
    SrlgMember *hole = &LAST(cabling->link_srlgs);
    for (; hole > cabling->link_srlgs.items && hole[-1].member > placed.member; hole--)
      *hole = hole[-1];
    *hole = placed;
  }
}

// A database's routers use only the links that are in an area.
static void place_new_interfaces(Variant *variant, const EditedCabling *edited) {
  const Igp *base = variant->base->igp;
  Igp *igp = &variant->igp;
  *igp = *base;
  memset(&igp->interfaces, 0, sizeof igp->interfaces);
  APPEND(igp->interfaces, base->interfaces);
  for (size_t i = variant->base->links.count; i < edited->links.count; i++) {
    const EditedLink *link = &edited->links.items[i];
    Handles areas = areas_for_new_cable(base, link->from, link->link.to);
    FOR_EACH (area, areas)
      PUSH(igp->interfaces, {link->from, link->link.from_port, *area, NO_RATIONAL});
    RELEASE(areas);
  }
  qsort(RESERVE(igp->interfaces, 1), igp->interfaces.count, sizeof(Interface), order_interfaces);
  variant->cabling.igp = igp;
}

static void build_cabling(Variant *variant) {
  const Topology *base = variant->base;
  EditedCabling edited = start_editing(base);
  FOR_EACH (edit, variant->edits)
    apply_edit(&edited, base, *edit);
  Topology *cabling = &variant->cabling;
  *cabling = *base;
  cabling->rationals = variant->rationals;
  memset(&cabling->links, 0, sizeof cabling->links);
  cabling->first_link = cabling->lengths = cabling->capacities = cabling->link_bundles = (Handles){0};
  cabling->link_srlgs = (SrlgMembers){0};
  LinkIndex *numbers = allocate(edited.links.count, sizeof *numbers);
  for (SwitchIndex at = 0; at < base->switches.count; at++) {
    PUSH(cabling->first_link, (uint32_t)cabling->links.count);
    LinkIndex link = base->first_link.items[at], end = base->first_link.items[at + 1];
    for (; link < end && exit_of_link(base, link) == NO_EXIT; link++)
      numbers[link] = place_link(variant, &edited, link);
    for (uint32_t added = (uint32_t)base->links.count; added < edited.links.count; added++)
      if (edited.links.items[added].from == at)
        numbers[added] = place_link(variant, &edited, added);
    for (; link < end; link++)
      numbers[link] = place_link(variant, &edited, link);
  }
  PUSH(cabling->first_link, (uint32_t)cabling->links.count);
  place_memberships(cabling, &edited.memberships, numbers);
  if (base->igp && edited.last_ports)
    place_new_interfaces(variant, &edited);
  free(numbers);
  free(edited.last_ports);
  RELEASE(edited.links);
  RELEASE(edited.memberships);
}

const Topology *variant_apply(Variant *variant) {
  forget_result(variant);
  build_cabling(variant);
  if (flaw_of_bundles(&variant->cabling, &(LinkIndex){0}))
    return NULL;
  return variant->joined = join_cables(&variant->cabling, variant->rationals);
}

static bool value_fits(const Topology *cabling, Edit edit) {
  bool is_number = edit.value < rationals_count(cabling->rationals);
  switch (edit.kind) {
  case EDIT_COST:
  case EDIT_CAPACITY: return is_number && edit.value != RATIONAL_ZERO;
  case EDIT_FAIL: return edit.value == NO_RATIONAL || is_probability(cabling->rationals, edit.value);
  case EDIT_LENGTH: return is_number;
  case EDIT_BUNDLE: return edit.value < cabling->bundles.count;
  case EDIT_JOIN_GROUP: return edit.value < cabling->srlgs.count;
  default: return edit.kind < EDIT_KIND_COUNT;
  }
}

bool edits_fit(const Topology *topology, const Edit *edits, size_t count) {
  const Topology *cabling = cabling_of(topology);
  bool has_new_cable = false;
  for (const Edit *edit = edits; edit < edits + count; edit++) {
    bool is_of_new_cable = has_new_cable && edit->kind != EDIT_CABLE_DOWN &&
                           (edit->link == NEW_LINK_THERE || edit->link == NEW_LINK_BACK);
    if (edit->kind == EDIT_NEW_CABLE
            ? edit->link == edit->value || MAX(edit->link, edit->value) >= count_true_switches(cabling)
            : !(is_of_new_cable || edit->link < cabling->links.count) || !value_fits(cabling, *edit))
      return false;
    has_new_cable |= edit->kind == EDIT_NEW_CABLE;
  }
  return true;
}

void remove_cables(Topology *cabling, IndexList links) {
  Variant variant = variant_of(cabling);
  FOR_EACH (link, links)
    PUSH(variant.edits, {.kind = EDIT_CABLE_DOWN, .link = *link});
  build_cabling(&variant);
  Topology earlier = *cabling;
  *cabling = variant.cabling;
  cabling->rationals = earlier.rationals;
  variant.cabling = earlier; // so that its links are the ones to be freed
  variant_release(&variant);
}
