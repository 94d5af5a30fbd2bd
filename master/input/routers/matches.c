#include "master/input/routers/matches.h"

#include "common/network/targets.h"

// The network is still being read.
static Igp *igp_of(const NetworkInput *network) { return (Igp *)network->topology->igp; }

// Only the differences between metrics that compete matter, so prefixes that differ by a constant are alike.
static void subtract_least_metrics(Announcement *announcements, size_t count) {
  uint32_t least[] = {UINT32_MAX, UINT32_MAX, UINT32_MAX};
  for (int is_subtracted = 0; is_subtracted < 2; is_subtracted++)
    for (Announcement *one = announcements; one < announcements + count; one++) {
      uint32_t *own = &least[is_external(one) ? 1 + one->kind - ANNOUNCES_EXTERNAL_1 : 0];
      if (one->kind != HOLDS_BACK && is_subtracted)
        one->metric -= *own;
      else if (one->kind != HOLDS_BACK && one->metric < *own)
        *own = one->metric;
    }
}

static uint32_t add_match(NetworkInput *network, Announcement *announcements, size_t count, uint32_t shorter,
                          bool is_asbr) {
  Igp *igp = igp_of(network);
  if (count)
    qsort(announcements, count, sizeof *announcements, order_announcements);
  Bytes key = {0};
  bytes_append(&key, announcements, count * sizeof *announcements);
  bytes_append(&key, (uint32_t[]){shorter, is_asbr}, 2 * sizeof(uint32_t));
  uint32_t match = intern(&network->prefixes.matches, key.items, key.count);
  RELEASE(key);
  if (match == igp->matches.count) {
    PUSH(igp->matches, {(uint32_t)igp->announcements.count, (uint32_t)count, shorter, is_asbr});
    APPEND_ITEMS(igp->announcements, announcements, count);
  }
  return match;
}

uint32_t add_asbr_match(NetworkInput *network, Announcement *announcements, size_t count) {
  return add_match(network, announcements, count, NO_HANDLE, true);
}

uint32_t find_longest_entry(const PrefixBook *book, Prefix *prefix) {
  for (uint32_t length = prefix->length + 1; length--;) {
    *prefix = prefix_around(prefix->address, length);
    uint32_t entry = book->lengths >> length & 1
                         ? memo_find(&book->entry_of, (MemoKey){prefix->address, length, 0})
                         : NO_HANDLE;
    if (entry != NO_HANDLE)
      return entry;
  }
  return NO_HANDLE;
}

SwitchIndex find_address_owner(const PrefixBook *book, Address address) {
  uint32_t index = memo_find(&book->entry_of, (MemoKey){address, ADDRESS_BITS, 0});
  SwitchIndex owner = NO_SWITCH;
  for (uint32_t i = 0; index != NO_HANDLE && i < book->entries.items[index].count; i++) {
    const Announcement *one = &book->announcements.items[book->entries.items[index].first + i];
    if (one->kind != ANNOUNCES_OWN)
      continue;
    if (owner != NO_SWITCH && owner != one->router)
      return NO_SWITCH;
    owner = one->router;
  }
  return owner;
}

uint32_t match_of_prefix(NetworkInput *network, Prefix prefix) {
  PrefixBook *book = &network->prefixes;
  uint32_t index = find_longest_entry(book, &prefix);
  if (index == NO_HANDLE)
    return NO_HANDLE;
  PrefixEntry *entry = &book->entries.items[index];
  if (entry->match == NO_HANDLE) {
    uint32_t shorter = prefix.length
                           ? match_of_prefix(network, prefix_around(prefix.address, prefix.length - 1))
                           : NO_HANDLE;
    Announcement *announcements = RESERVE(book->announcements, 1) + entry->first;
    if (!book->keeps_metrics)
      subtract_least_metrics(announcements, entry->count);
    entry->match = add_match(network, announcements, entry->count, shorter, false);
  }
  return entry->match;
}

static bool has_cable_at(const Topology *cabling, SwitchIndex at, uint32_t port) {
  if (topology_link_at(cabling, at, port) != NO_LINK)
    return true;
  FOR_EACH (link, cabling->links) // it may be used only inward
    if (link->to == at && link->to_port == port)
      return true;
  return false;
}

// A fixed summary delivers if the prefix's owner is not in the database. A default route shows no owner of
// its own beside an external one, and a summary in the backbone always does.
static bool delivers_summary(const Igp *igp, Announcements all, const Announcement *summary,
                             bool is_default) {
  if (is_default)
    return all.items[all.count - 1].kind < ANNOUNCES_EXTERNAL_1 && all.items->kind != ANNOUNCES_OWN;
  return all.items->kind != ANNOUNCES_OWN || (igp->protocol == IGP_OSPF && summary->area == BACKBONE);
}

// With `heeds_changes`, it leaves out a router whose link to the subnet is gone, and a drained one that would
// only pass the traffic on.
static void list_owners(const Topology *cabling, uint32_t match, bool is_default, bool heeds_changes,
                        Handles *owners) {
  Announcements all = announcements_of(cabling->igp, match);
  FOR_EACH (one, all) {
    if (is_external(one) && one->router == NO_SWITCH)
      list_owners(cabling, one->area, false, heeds_changes, owners);
    else if (one->kind == ANNOUNCES_FIXED_SUMMARY
                 ? delivers_summary(cabling->igp, all, one, is_default) &&
                       !(heeds_changes && is_drained(cabling, one->router))
                 : one->kind != HOLDS_BACK && (!heeds_changes || one->port == NO_HANDLE ||
                                               has_cable_at(cabling, one->router, one->port)))
      PUSH(*owners, one->router);
  }
}

// Where the database lacks level 2, all that level 1 does not know lies behind the attached routers.
static void list_ways_out(const Topology *cabling, bool heeds_changes, Handles *owners) {
  const Igp *igp = cabling->igp;
  FOR_EACH (member, igp->members)
    if (member->flags & IS_ATTACHED && (member == igp->members.items || member[-1].at != member->at) &&
        !(heeds_changes && is_drained(cabling, member->at)))
      PUSH(*owners, member->at);
}

static Handles find_owners(const NetworkInput *network, uint32_t match, bool is_default) {
  const Topology *cabling = cabling_of(network->topology);
  Handles owners = {0};
  for (int heeds_changes = 1; !owners.count && heeds_changes >= 0; heeds_changes--)
    if (match == NO_HANDLE)
      list_ways_out(cabling, heeds_changes, &owners);
    else
      list_owners(cabling, match, is_default, heeds_changes, &owners);
  sort_into_set(&owners);
  return owners;
}

PrefixLookup add_prefix_target(NetworkInput *network, Prefix prefix, uint32_t *target) {
  PrefixBook *book = &network->prefixes;
  MemoKey key = {prefix.address, prefix.length, 0};
  if ((*target = memo_find(&book->target_of, key)) != NO_HANDLE)
    return PREFIX_FOUND;
  Prefix longest = prefix;
  find_longest_entry(book, &longest);
  uint32_t match = match_of_prefix(network, prefix);
  MemoKey likeness = {match, !longest.length, 0};
  uint32_t alike = memo_find(&book->first_alike, likeness);
  Handles owners = alike == NO_HANDLE ? find_owners(network, match, !longest.length) : (Handles){0};
  if (alike != NO_HANDLE)
    APPEND(owners, switches_of_target(network->topology, &alike));
  if (!owners.count)
    return match == NO_HANDLE ? PREFIX_UNKNOWN : PREFIX_LEFT_OUT;
  *target = memo_store(&book->target_of, key, add_anycast(network, view_list(owners)));
  LAST(igp_of(network)->targets) =
      (PrefixTarget){prefix, match == NO_HANDLE ? add_match(network, NULL, 0, NO_HANDLE, false) : match};
  LAST(book->alike) = alike == NO_HANDLE ? memo_store(&book->first_alike, likeness, *target) : alike;
  RELEASE(owners);
  return PREFIX_FOUND;
}

uint32_t first_alike_target(const NetworkInput *network, uint32_t target) {
  return prefix_of_target(network->topology, target)
             ? network->prefixes.alike.items[target - network->topology->switches.count]
             : target;
}
