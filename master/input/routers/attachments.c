// A router is attached to a LAN if each lists the other. In IS-IS each level has a pseudonode of its own for
// one LAN, and the two are known by their name, or by the routers that are in both levels.
#include "master/input/routers/attachments.h"

typedef struct {
  Wiring *wiring;
  const Subnets *subnets;
  Interner level_2; // the names of its LANs, and their routers that are in both levels; each note is the LAN
  Memo cables;      // by LAN and router
  Handles routers;  // of the LAN at hand
  Memo taken;       // the subnets that some link or LAN has, by level
} LanWiring;

// By LSA of a LAN.
static IndexLists list_attached(const Wiring *wiring) {
  const Lsdb *lsdb = wiring->lsdb;
  Memo listed = {0};
  for (uint32_t lan = 0; lan < lsdb->lans.count; lan++)
    for (uint32_t i = 0; i < lsdb->lans.items[lan].member_count; i++)
      memo_store(&listed, (MemoKey){lan, lsdb->lan_members.items[lsdb->lans.items[lan].first_member + i], 0},
                 0);
  IndexLists lan_of = index_lists_new();
  FOR_EACH (end, lsdb->adjacencies) {
    if (end->leads_to_lan &&
        memo_find(&listed, (MemoKey){end->neighbour, presence_of(wiring, end)->router, 0}) != NO_HANDLE)
      PUSH(lan_of.members, end->neighbour);
    end_list(&lan_of);
  }
  IndexLists attached = transpose_lists(&lan_of, lsdb->lans.count);
  index_lists_release(&lan_of);
  memo_release(&listed);
  return attached;
}

static Prefix guess_subnet(LanWiring *lans, IndexList ends, uint32_t level) {
  const Lsdb *lsdb = lans->wiring->lsdb;
  const LsdbAdjacency *adjacencies = lsdb->adjacencies.items;
  Prefix by_address =
      subnet_by_addresses(lans->subnets, &adjacencies[ends.items[0]], &adjacencies[ends.items[0]]);
  if (by_address.length)
    return by_address;
  FOR_EACH (index, subnets_among(lans->subnets, view_list(lans->routers))) {
    Prefix subnet = lsdb->prefixes.items[*index].prefix;
    MemoKey key = {subnet.address, subnet.length, level};
    bool fits = memo_find(&lans->taken, key) == NO_HANDLE;
    FOR_EACH (end, ends)
      fits = fits && fits_subnet(lans->subnets, &adjacencies[*end], subnet);
    if (fits) {
      memo_store(&lans->taken, key, 0);
      return subnet;
    }
  }
  return (Prefix){0};
}

// Keeps those of `routers` that are in both levels.
static uint32_t *note_of_routers(LanWiring *lans) {
  size_t kept = 0;
  FOR_EACH (router, lans->routers)
    if (find_presence(lans->wiring, *router, LSDB_BACKBONE) != NO_HANDLE &&
        find_presence(lans->wiring, *router, LSDB_LEVEL_1) != NO_HANDLE)
      lans->routers.items[kept++] = *router;
  return kept < 2 ? NULL
                  : interned_note(&lans->level_2,
                                  intern(&lans->level_2, lans->routers.items, kept * sizeof(uint32_t)));
}

// NO_HANDLE unless this is level 1 of a LAN that has been wired for level 2.
static uint32_t find_same_lan(LanWiring *lans, const LsdbLan *lsa, Prefix subnet) {
  uint32_t *by_name = interned_note(&lans->level_2, intern(&lans->level_2, lsa->name, strlen(lsa->name)));
  uint32_t *by_routers = note_of_routers(lans), none = NO_HANDLE;
  by_routers = by_routers ? by_routers : &none;
  if (lsa->area == LSDB_BACKBONE) {
    *by_name = *by_routers = (uint32_t)lans->wiring->lans.count;
    return NO_HANDLE;
  }
  uint32_t same = *by_name != NO_HANDLE ? *by_name : *by_routers;
  Prefix known = same == NO_HANDLE ? subnet : lans->wiring->lans.items[same].subnet;
  if (*by_name == NO_HANDLE && known.length && subnet.length && !is_same_prefix(known, subnet))
    return NO_HANDLE;
  *by_routers = NO_HANDLE;
  return same;
}

static void attach(LanWiring *lans, uint32_t lan, const LsdbAdjacency *end) {
  Wiring *wiring = lans->wiring;
  MemoKey key = {lan, presence_of(wiring, end)->router, 0};
  uint32_t known = memo_find(&lans->cables, key);
  WiredEnd *same = known == NO_HANDLE ? NULL : &wiring->cables.items[known].ends[0];
  if (same && same->adjacencies[0]->presence != end->presence && !same->adjacencies[1]) {
    same->adjacencies[1] = end;
    return;
  }
  memo_store(&lans->cables, key, (uint32_t)wiring->cables.count);
  PUSH(wiring->cables, {{{key.b, 0, {end}}, {.port = ++wiring->lans.items[lan].port_count}}, .lan = lan});
}

static void wire_lan(LanWiring *lans, const LsdbLan *lsa, IndexList ends) {
  Wiring *wiring = lans->wiring;
  const LsdbAdjacency *adjacencies = wiring->lsdb->adjacencies.items;
  lans->routers.count = 0;
  FOR_EACH (end, ends)
    PUSH(lans->routers, presence_of(wiring, &adjacencies[*end])->router);
  sort_into_set(&lans->routers);
  if (lans->routers.count < 2)
    return;
  bool is_isis = wiring->lsdb->protocol == LSDB_ISIS;
  Prefix subnet = is_isis ? guess_subnet(lans, ends, lsa->area) : lsa->subnet;
  uint32_t lan = is_isis ? find_same_lan(lans, lsa, subnet) : NO_HANDLE;
  if (lan == NO_HANDLE) {
    lan = (uint32_t)wiring->lans.count;
    PUSH(wiring->lans, {.lsa = lsa});
  }
  if (subnet.length)
    wiring->lans.items[lan].subnet = subnet;
  FOR_EACH (end, ends)
    attach(lans, lan, &adjacencies[*end]);
}

void wire_lans(Wiring *wiring, const Subnets *subnets) {
  const Lsdb *lsdb = wiring->lsdb;
  IndexLists attached = list_attached(wiring);
  LanWiring lans = {wiring, .subnets = subnets};
  FOR_EACH (cable, wiring->cables)
    FOR_EACH_ADJACENCY(end, &cable->ends[0])
  memo_store(&lans.taken,
             (MemoKey){cable->subnet.address, cable->subnet.length, presence_of(wiring, *end)->area}, 0);
  for (int is_backbone = 1; is_backbone >= 0; is_backbone--)
    for (uint32_t lan = 0; lan < lsdb->lans.count; lan++)
      if ((lsdb->lans.items[lan].area == LSDB_BACKBONE) == is_backbone)
        wire_lan(&lans, &lsdb->lans.items[lan], index_list(&attached, lan));
  FOR_EACH (cable, wiring->cables)
    if (cable->lan != NO_HANDLE)
      cable->subnet = wiring->lans.items[cable->lan].subnet;
  index_lists_release(&attached);
  interner_release(&lans.level_2);
  memo_release(&lans.cables);
  memo_release(&lans.taken);
  RELEASE(lans.routers);
}
