#include "master/input/routers/subnets.h"

static bool may_be_subnet(const LsdbPrefix *prefix) {
  return prefix->kind == LSDB_OWN && prefix->prefix.length && prefix->prefix.length < ADDRESS_BITS;
}

// Level 1 comes first.
static int order_by_prefix(const void *first, const void *second, void *prefixes) {
  const LsdbPrefix *a = (const LsdbPrefix *)prefixes + *(const uint32_t *)first,
                   *b = (const LsdbPrefix *)prefixes + *(const uint32_t *)second;
  int order = order_prefixes(a->prefix, b->prefix);
  return order ? order : ORDER(b->area, a->area);
}

// What level 1 has, level 2 may just carry. So a prefix's owners are those in its lowest level.
static void list_candidates(Subnets *subnets, Handles *indices) {
  const LsdbPrefix *prefixes = subnets->wiring->lsdb->prefixes.items;
  qsort_r(RESERVE(*indices, 1), indices->count, sizeof(uint32_t), order_by_prefix, (void *)prefixes);
  Handles routers = {0}, chosen = {0};
  IndexLists set_of = index_lists_new();
  for (uint32_t level = LSDB_BACKBONE; level <= LSDB_LEVEL_1; level++)
    for (size_t first = 0, end = 0; first < indices->count; first = end) {
      const LsdbPrefix *head = &prefixes[indices->items[first]];
      for (routers.count = 0;
           end < indices->count && is_same_prefix(prefixes[indices->items[end]].prefix, head->prefix); end++)
        if (prefixes[indices->items[end]].area == head->area)
          PUSH(routers, prefixes[indices->items[end]].router);
      sort_into_set(&routers);
      if (head->area != level || routers.count < 2)
        continue;
      PUSH(chosen, indices->items[first]);
      PUSH(set_of.members, intern(&subnets->router_sets, routers.items, routers.count * sizeof(uint32_t)));
      end_list(&set_of);
    }
  subnets->candidates = transpose_lists(&set_of, interner_count(&subnets->router_sets));
  for (size_t i = 0; i < chosen.count; i++)
    subnets->candidates.members.items[i] = chosen.items[subnets->candidates.members.items[i]];
  index_lists_release(&set_of);
  RELEASE(routers);
  RELEASE(chosen);
}

Subnets subnets_of(const Wiring *wiring) {
  const Lsdb *lsdb = wiring->lsdb;
  Subnets subnets = {.wiring = wiring};
  Handles indices = {0};
  for (uint32_t i = 0; i < lsdb->prefixes.count; i++) {
    const LsdbPrefix *own = &lsdb->prefixes.items[i];
    if (!may_be_subnet(own))
      continue;
    memo_store(
        &subnets.own,
        (MemoKey){find_presence(wiring, own->router, own->area), own->prefix.address, own->prefix.length}, i);
    subnets.lengths |= (uint64_t)1 << own->prefix.length;
    if (lsdb->protocol == LSDB_ISIS)
      PUSH(indices, i);
  }
  list_candidates(&subnets, &indices);
  RELEASE(indices);
  return subnets;
}

void subnets_release(Subnets *subnets) {
  memo_release(&subnets->own);
  interner_release(&subnets->router_sets);
  index_lists_release(&subnets->candidates);
}

static uint32_t find_own(const Subnets *subnets, const LsdbAdjacency *adjacency, Prefix prefix) {
  return memo_find(&subnets->own, (MemoKey){adjacency->presence, prefix.address, prefix.length});
}

Prefix subnet_by_addresses(const Subnets *subnets, const LsdbAdjacency *near, const LsdbAdjacency *far) {
  for (uint32_t length = ADDRESS_BITS - 1; length && is_real_address(near->address); length--) {
    Prefix prefix = prefix_around(near->address, length);
    if (subnets->lengths >> length & 1 && prefix_holds(prefix, far->address) &&
        (find_own(subnets, near, prefix) != NO_HANDLE || find_own(subnets, far, prefix) != NO_HANDLE))
      return prefix;
  }
  return (Prefix){0};
}

IndexList subnets_among(const Subnets *subnets, IndexList routers) {
  uint32_t set = interner_find(&subnets->router_sets, routers.items, routers.count * sizeof *routers.items);
  return set == NO_HANDLE ? (IndexList){0} : index_list(&subnets->candidates, set);
}

bool fits_subnet(const Subnets *subnets, const LsdbAdjacency *adjacency, Prefix prefix) {
  uint32_t own = find_own(subnets, adjacency, prefix);
  return own != NO_HANDLE &&
         (adjacency->is_unusable || subnets->wiring->lsdb->prefixes.items[own].metric == adjacency->metric);
}
