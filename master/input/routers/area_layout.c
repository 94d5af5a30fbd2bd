#include "master/input/routers/area_layout.h"

static void find_parts(AreaLayout *layout) {
  const Wiring *wiring = layout->wiring;
  uint32_t *parts = layout->parts;
  for (uint32_t presence = 0; presence < layout->lsdb->presences.count; presence++)
    parts[presence] = presence;
  Memo first_on_lan = {0}; // by LAN and area
  FOR_EACH (cable, wiring->cables)
    for (size_t level = 0; level < 2 && cable->ends[0].adjacencies[level]; level++) {
      const LsdbAdjacency *near = cable->ends[0].adjacencies[level];
      MemoKey key = {cable->lan, presence_of(wiring, near)->area, 0};
      uint32_t far = cable->lan == NO_HANDLE ? cable->ends[1].adjacencies[level]->presence
                                             : memo_find(&first_on_lan, key);
      far = far == NO_HANDLE ? memo_store(&first_on_lan, key, near->presence) : far;
      parts[find_root(parts, near->presence)] = find_root(parts, far);
    }
  for (uint32_t presence = 0; presence < layout->lsdb->presences.count; presence++)
    parts[presence] = find_root(parts, presence);
  memo_release(&first_on_lan);
}

// Routers take part in both levels unless they are told otherwise.
static bool has_twin_levels(const AreaLayout *layout) {
  bool are_twins = layout->lsdb->protocol == LSDB_ISIS;
  FOR_EACH (presence, layout->lsdb->presences)
    are_twins &= presences_of(layout, presence->router).count == 2;
  FOR_EACH (cable, layout->wiring->cables)
    for (size_t side = 0; side < count_router_ends(cable); side++) {
      const LsdbAdjacency *const *levels = cable->ends[side].adjacencies;
      are_twins = are_twins && levels[1] && levels[0]->metric == levels[1]->metric;
    }
  return are_twins;
}

// With a level 2, each part of level 1 is an area.
static void number_areas(AreaLayout *layout) {
  const Lsdb *lsdb = layout->lsdb;
  bool has_level_2 = false;
  FOR_EACH (presence, lsdb->presences)
    has_level_2 |= lsdb->protocol == LSDB_ISIS && presence->area == LSDB_BACKBONE;
  Handles ids = {0};
  PUSH(ids, LSDB_BACKBONE);
  for (size_t i = 0; i < lsdb->presences.count; i++) {
    uint32_t id = layout->has_twin_levels ? LSDB_BACKBONE : lsdb->presences.items[i].area;
    PUSH(ids, layout->areas[i] = has_level_2 && id != LSDB_BACKBONE ? 1 + layout->parts[i] : id);
  }
  sort_into_set(&ids);
  for (size_t i = 0; i < lsdb->presences.count; i++) {
    size_t area = 0;
    BISECT(area, ids.count, ids.items[probe] < layout->areas[i]);
    layout->areas[i] = (uint32_t)area;
  }
  layout->area_count = (uint32_t)ids.count;
  RELEASE(ids);
}

typedef struct {
  bool is_stub, has_summaries, has_asbr_summaries, has_asbr;
} AreaSigns;

// Cisco does not print whether an area is a stub. A default summary shows it, or ASBR summaries everywhere
// else.
static void find_stubs(AreaLayout *layout) {
  const Lsdb *lsdb = layout->lsdb;
  AreaSigns *signs = allocate_zeroed(layout->area_count, sizeof *signs);
  size_t asbr_summary_count = 0;
  FOR_EACH (prefix, lsdb->prefixes) {
    bool is_summary = prefix->kind == LSDB_SUMMARY || prefix->kind == LSDB_ASBR_SUMMARY;
    uint32_t presence = is_summary ? find_presence(layout->wiring, prefix->router, prefix->area) : NO_HANDLE;
    if (presence == NO_HANDLE)
      continue;
    AreaSigns *area = &signs[layout->areas[presence]];
    bool is_default = prefix->kind == LSDB_SUMMARY && !prefix->prefix.length && prefix->area != LSDB_BACKBONE;
    area->is_stub |= is_default;
    area->has_summaries = true;
    area->has_asbr_summaries |= prefix->kind == LSDB_ASBR_SUMMARY;
    asbr_summary_count += prefix->kind == LSDB_ASBR_SUMMARY;
  }
  for (size_t i = 0; i < lsdb->presences.count; i++) {
    AreaSigns *area = &signs[layout->areas[i]];
    area->is_stub |= lsdb->presences.items[i].refuses_externals && layout->areas[i] != BACKBONE;
    area->has_asbr |= lsdb->presences.items[i].is_asbr;
  }
  for (size_t i = 0; i < lsdb->presences.count; i++) {
    const AreaSigns *area = &signs[layout->areas[i]];
    bool is_shunned = layout->areas[i] != BACKBONE && area->has_summaries && !area->has_asbr_summaries &&
                      asbr_summary_count && !area->has_asbr;
    layout->flags[i] |= area->is_stub || is_shunned ? REFUSES_EXTERNALS : 0;
  }
  free(signs);
}

// A totally stubby area gets a default route and perhaps some ranges, but no summary of what a router owns.
static void find_total_stubs(AreaLayout *layout) {
  const Lsdb *lsdb = layout->lsdb;
  Memo owned = {0};
  FOR_EACH (lan, lsdb->lans)
    memo_store(&owned, (MemoKey){lan->subnet.address, lan->subnet.length, 0}, 0);
  FOR_EACH (said, lsdb->prefixes) {
    uint32_t presence = said->kind == LSDB_SUMMARY && !said->prefix.length
                            ? find_presence(layout->wiring, said->router, said->area)
                            : NO_HANDLE;
    if (presence != NO_HANDLE && said->area != LSDB_BACKBONE)
      layout->flags[presence] |= HOLDS_ALL_BACK;
    if (said->kind == LSDB_OWN && said->prefix.length)
      memo_store(&owned, (MemoKey){said->prefix.address, said->prefix.length, 0}, 0);
  }
  FOR_EACH (said, lsdb->prefixes) {
    uint32_t presence =
        said->kind == LSDB_SUMMARY ? find_presence(layout->wiring, said->router, said->area) : NO_HANDLE;
    if (presence != NO_HANDLE && layout->flags[presence] & HOLDS_ALL_BACK &&
        memo_find(&owned, (MemoKey){said->prefix.address, said->prefix.length, 0}) != NO_HANDLE)
      layout->flags[presence] &= ~(uint32_t)HOLDS_ALL_BACK;
  }
  memo_release(&owned);
}

static void set_flags(AreaLayout *layout) {
  const Lsdb *lsdb = layout->lsdb;
  if (lsdb->protocol == LSDB_OSPF && layout->area_count > 1) {
    find_stubs(layout);
    find_total_stubs(layout);
  }
  for (size_t i = 0; i < lsdb->presences.count; i++)
    layout->flags[i] |=
        lsdb->presences.items[i].is_attached && layout->areas[i] != BACKBONE ? IS_ATTACHED : 0;
  FOR_EACH (own, lsdb->prefixes) {
    uint32_t presence =
        own->kind == LSDB_OWN ? find_presence(layout->wiring, own->router, own->area) : NO_HANDLE;
    if (presence != NO_HANDLE && port_of_subnet(layout->wiring, own->router, own->prefix) == NO_HANDLE)
      layout->flags[presence] |= HAS_OWN_PREFIX;
  }
}

AreaLayout area_layout_of(const Wiring *wiring, const SwitchIndex *switches) {
  const Lsdb *lsdb = wiring->lsdb;
  size_t count = lsdb->presences.count;
  AreaLayout layout = {wiring,
                       lsdb,
                       switches,
                       allocate(count, sizeof(uint32_t)),
                       allocate(count, sizeof(uint32_t)),
                       .flags = allocate_zeroed(count, sizeof(uint32_t))};
  IndexLists router_of = index_lists_new();
  FOR_EACH (presence, lsdb->presences) {
    PUSH(router_of.members, presence->router);
    end_list(&router_of);
  }
  layout.of_router = transpose_lists(&router_of, lsdb->routers.count);
  index_lists_release(&router_of);
  layout.has_twin_levels = has_twin_levels(&layout);
  for (uint32_t router = 0; !layout.has_twin_levels && router < lsdb->routers.count; router++)
    if (presences_of(&layout, router).count > 1 && find_presence(wiring, router, LSDB_BACKBONE) != NO_HANDLE)
      PUSH(layout.borders, router);
  find_parts(&layout);
  number_areas(&layout);
  set_flags(&layout);
  return layout;
}

void area_layout_release(AreaLayout *layout) {
  free(layout->areas);
  free(layout->parts);
  free(layout->flags);
  index_lists_release(&layout->of_router);
  RELEASE(layout->borders);
}
