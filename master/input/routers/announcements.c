#include "master/input/routers/announcements.h"

#include "master/input/routers/matches.h"

typedef struct {
  size_t count;
  LsdbPrefix example;
  bool is_example_of_border; // a router whose other areas are missing makes a better one
} Oddities;

// What is known of a presence or a part holds for the prefix at hand if it has that prefix's `stamp`.
typedef struct {
  uint32_t has_owner;   // of a part
  uint32_t has_summary; // of a part; `announcer` is then its router, or NO_HANDLE for several
  uint32_t announcer;
  uint32_t announces, is_fixed, owns; // of a presence
} Marks;

typedef struct {
  const AreaLayout *layout;
  NetworkInput *network;
  Marks *marks; // by presence
  uint32_t stamp;
  bool *has_summaries;    // by area: they have been printed
  uint32_t *asbr_matches; // by router; NO_HANDLE if nothing leads there
  Oddities fixed, held, unreachable;
} Explaining;

typedef struct {
  const LsdbPrefix *items;
  size_t count;
} Subject; // what is said of one prefix or ASBR, by kind and then by area

static void note(Oddities *oddities, const AreaLayout *layout, LsdbPrefix example) {
  bool is_border = is_border_router(layout, example.router);
  if (!oddities->count++ || (oddities->is_example_of_border && !is_border))
    *oddities = (Oddities){oddities->count, example, is_border};
}

static void announce(Explaining *explaining, AnnouncementKind kind, uint32_t presence, uint32_t metric,
                     uint32_t port) {
  const AreaLayout *layout = explaining->layout;
  SwitchIndex at = layout->switches[layout->lsdb->presences.items[presence].router];
  if (at != NO_SWITCH)
    PUSH(explaining->network->prefixes.announcements, {kind, layout->areas[presence], at, metric, port});
}

static Marks *part_of(const Explaining *explaining, uint32_t presence) {
  return &explaining->marks[explaining->layout->parts[presence]];
}

static bool has_route_within_area(const Explaining *explaining, uint32_t router) {
  FOR_EACH (presence, presences_of(explaining->layout, router))
    if (part_of(explaining, *presence)->has_owner == explaining->stamp)
      return true;
  return false;
}

// Whether a border router would announce the subject in this one of its areas.
static bool has_reason(const Explaining *explaining, uint32_t router, uint32_t presence) {
  if (has_route_within_area(explaining, router))
    return true;
  uint32_t backbone = find_presence(explaining->layout->wiring, router, LSDB_BACKBONE);
  const Marks *part = part_of(explaining, backbone);
  return presence != backbone && part->has_summary == explaining->stamp && part->announcer != router &&
         explaining->marks[backbone].is_fixed != explaining->stamp;
}

static void add_summary(Explaining *explaining, const LsdbPrefix *summary, uint32_t presence) {
  const AreaLayout *layout = explaining->layout;
  Marks *part = part_of(explaining, presence);
  part->announcer = part->has_summary == explaining->stamp ? NO_HANDLE : summary->router;
  part->has_summary = explaining->marks[presence].announces = explaining->stamp;
  if (layout->lsdb->protocol == LSDB_OSPF && is_border_router(layout, summary->router) &&
      !(layout->flags[presence] & HOLDS_ALL_BACK) && has_reason(explaining, summary->router, presence))
    return;
  explaining->marks[presence].is_fixed = explaining->stamp;
  announce(explaining, ANNOUNCES_FIXED_SUMMARY, presence, summary->metric, NO_HANDLE);
  note(&explaining->fixed, layout, *summary);
}

// In IS-IS, a prefix of level 2 is only carried if the router's level 1 has it from others.
static void add_own(Explaining *explaining, const LsdbPrefix *own, uint32_t presence) {
  const AreaLayout *layout = explaining->layout;
  bool is_level_2 = layout->lsdb->protocol == LSDB_ISIS && own->area == LSDB_BACKBONE;
  uint32_t level_1 = is_level_2 ? find_presence(layout->wiring, own->router, LSDB_LEVEL_1) : NO_HANDLE;
  explaining->marks[presence].announces = explaining->stamp;
  if (level_1 != NO_HANDLE && part_of(explaining, level_1)->has_owner == explaining->stamp &&
      (explaining->marks[level_1].owns != explaining->stamp || layout->has_twin_levels))
    return;
  explaining->marks[presence].owns = explaining->stamp;
  part_of(explaining, presence)->has_owner = is_level_2 ? 0 : explaining->stamp;
  announce(explaining, ANNOUNCES_OWN, presence, own->metric,
           port_of_subnet(layout->wiring, own->router, own->prefix));
}

static void add_external(Explaining *explaining, const LsdbPrefix *external) {
  const AreaLayout *layout = explaining->layout;
  uint32_t asbr = explaining->asbr_matches[external->router];
  bool is_left_out =
      presences_of(layout, external->router).count && layout->switches[external->router] == NO_SWITCH;
  if (asbr == NO_HANDLE && !is_left_out)
    note(&explaining->unreachable, layout, *external);
  else if (!is_left_out)
    PUSH(explaining->network->prefixes.announcements,
         {external->kind == LSDB_EXTERNAL_1 ? ANNOUNCES_EXTERNAL_1 : ANNOUNCES_EXTERNAL_2, asbr,
          layout->switches[external->router], external->metric, NO_HANDLE});
}

static void add_held_back(Explaining *explaining, Prefix prefix) {
  const AreaLayout *layout = explaining->layout;
  FOR_EACH (router, layout->borders)
    FOR_EACH (presence, presences_of(layout, *router)) {
      if (!explaining->has_summaries[layout->areas[*presence]] ||
          explaining->marks[*presence].announces == explaining->stamp ||
          part_of(explaining, *presence)->has_owner == explaining->stamp ||
          !has_reason(explaining, *router, *presence))
        continue;
      if (!(layout->flags[*presence] & HOLDS_ALL_BACK))
        announce(explaining, HOLDS_BACK, *presence, 0, NO_HANDLE);
      note(&explaining->held, layout,
           (LsdbPrefix){LSDB_SUMMARY, *router, layout->lsdb->presences.items[*presence].area,
                        .prefix = prefix});
    }
}

static void add_subject(Explaining *explaining, Subject subject) {
  FOR_EACH (said, subject) {
    uint32_t presence = find_presence(explaining->layout->wiring, said->router, said->area);
    if (said->kind >= LSDB_EXTERNAL_1)
      add_external(explaining, said);
    else if (presence != NO_HANDLE && said->kind == LSDB_OWN)
      add_own(explaining, said, presence);
    else if (presence != NO_HANDLE && !explaining->layout->has_twin_levels)
      add_summary(explaining, said, presence);
  }
}

static void add_prefix(Explaining *explaining, Subject subject) {
  PrefixBook *book = &explaining->network->prefixes;
  size_t first = book->announcements.count;
  Prefix prefix = subject.items->prefix;
  explaining->stamp++;
  add_subject(explaining, subject);
  add_held_back(explaining, prefix);
  bool is_announced = book->announcements.count > first;
  FOR_EACH (said, subject) // one whose owners are all left out must not pass for a part of a shorter prefix
    is_announced |= said->kind == LSDB_OWN;
  if (!is_announced)
    return;
  memo_store(&book->entry_of, (MemoKey){prefix.address, prefix.length, 0}, (uint32_t)book->entries.count);
  PUSH(book->entries, {(uint32_t)first, (uint32_t)(book->announcements.count - first), NO_HANDLE});
  book->lengths |= (uint64_t)1 << prefix.length;
}

static void add_asbr(Explaining *explaining, uint32_t asbr, Subject summaries) {
  const AreaLayout *layout = explaining->layout;
  PrefixBook *book = &explaining->network->prefixes;
  explaining->stamp++;
  FOR_EACH (presence, presences_of(layout, asbr))
    if (!(layout->flags[*presence] & REFUSES_EXTERNALS)) {
      part_of(explaining, *presence)->has_owner = explaining->stamp;
      announce(explaining, ANNOUNCES_OWN, *presence, 0, NO_HANDLE);
    }
  add_subject(explaining, summaries);
  if (book->announcements.count)
    explaining->asbr_matches[asbr] =
        add_asbr_match(explaining->network, book->announcements.items, book->announcements.count);
  book->announcements.count = 0;
}

// ASBRs come first. Owners in level 1 come before those in level 2, and the backbone's summaries before
// others.
static int order_said(const void *first, const void *second) {
  const LsdbPrefix *a = first, *b = second;
  int order = ORDER(a->kind != LSDB_ASBR_SUMMARY, b->kind != LSDB_ASBR_SUMMARY);
  order = order                          ? order
          : a->kind == LSDB_ASBR_SUMMARY ? ORDER(a->asbr, b->asbr)
                                         : order_prefixes(a->prefix, b->prefix);
  order = order ? order : ORDER(a->kind, b->kind);
  return order ? order : a->kind == LSDB_OWN ? ORDER(b->area, a->area) : ORDER(a->area, b->area);
}

// A network LSA speaks for the attached routers, each with its interface's cost.
static Subject sort_all_said(const Wiring *wiring) {
  const Lsdb *lsdb = wiring->lsdb;
  VECTOR(LsdbPrefix) all = {0};
  APPEND(all, lsdb->prefixes);
  FOR_EACH (end, lsdb->adjacencies)
    if (lsdb->protocol == LSDB_OSPF && end->leads_to_lan && end->neighbour != NO_HANDLE)
      PUSH(all, {LSDB_OWN, presence_of(wiring, end)->router, presence_of(wiring, end)->area, end->metric,
                 .prefix = lsdb->lans.items[end->neighbour].subnet});
  qsort(RESERVE(all, 1), all.count, sizeof *all.items, order_said);
  return (Subject){all.items, all.count};
}

static void add_all(Explaining *explaining, Subject all) {
  const Lsdb *lsdb = explaining->layout->lsdb;
  bool *has_externals = allocate_zeroed(lsdb->routers.count, sizeof *has_externals);
  FOR_EACH (said, all)
    has_externals[said->router] |= said->kind >= LSDB_EXTERNAL_1;
  size_t first = 0, end = 0;
  for (uint32_t router = 0; router < lsdb->routers.count; router++, first = end) {
    while (end < all.count && all.items[end].kind == LSDB_ASBR_SUMMARY && all.items[end].asbr == router)
      end++;
    explaining->asbr_matches[router] = NO_HANDLE;
    if (has_externals[router])
      add_asbr(explaining, router, (Subject){all.items + first, end - first});
  }
  for (; first < all.count; first = end) {
    while (end < all.count && is_same_prefix(all.items[end].prefix, all.items[first].prefix))
      end++;
    add_prefix(explaining, (Subject){all.items + first, end - first});
  }
  free(has_externals);
}

static const char *others(const Oddities *oddities) { return oddities->count > 1 ? ", among others," : ""; }

static void warn_of_oddities(const Explaining *explaining) {
  const Lsdb *lsdb = explaining->layout->lsdb;
  const Intake *intake = &explaining->network->intake;
  const char *file = explaining->network->source;
  bool is_ospf = lsdb->protocol == LSDB_OSPF;
  const LsdbPrefix *fixed = &explaining->fixed.example, *held = &explaining->held.example,
                   *external = &explaining->unreachable.example;
  if (explaining->fixed.count)
    intake_warn(
        intake,
        "%s: the %s %s from %s%s stays as it is in each scenario, since the database does not explain it. "
        "%s; add the database of %s if it is missing",
        file, is_ospf ? "summary of" : "leaked prefix",
        fixed->kind == LSDB_ASBR_SUMMARY ? router_name(lsdb, fixed->asbr) : prefix_text(fixed->prefix).text,
        router_name(lsdb, fixed->router), others(&explaining->fixed),
        is_ospf ? "It may be a range, a stub area's default, or from another area" : "It comes from level 2",
        router_name(lsdb, fixed->router));
  if (explaining->held.count)
    intake_warn(intake,
                "%s: %s%s is held back from %s %s by %s, as by %s, and stays so in each scenario. If that is "
                "not meant, add a later database of %s",
                file, prefix_text(held->prefix).text, others(&explaining->held), is_ospf ? "area" : "level",
                is_ospf ? address_text(held->area).text : "2", router_name(lsdb, held->router),
                is_ospf ? "a range or a stub area" : "a summary address or a filter",
                router_name(lsdb, held->router));
  if (explaining->unreachable.count)
    intake_warn(intake,
                "%s: the external %s%s is left out, since neither a router LSA nor an ASBR summary leads to "
                "%s. If the capture is cut short, give the output of %s",
                file, prefix_text(external->prefix).text, others(&explaining->unreachable),
                router_name(lsdb, external->router), lsdb->command);
}

// Where an area's summaries were not printed, none can be said to be held back. Level 1 gets none by default.
static void find_printed_summaries(Explaining *explaining) {
  const AreaLayout *layout = explaining->layout;
  const Lsdb *lsdb = layout->lsdb;
  explaining->has_summaries[BACKBONE] = lsdb->protocol == LSDB_ISIS;
  if (lsdb->protocol == LSDB_ISIS)
    return;
  bool has_any = false;
  FOR_EACH (said, lsdb->prefixes) {
    uint32_t presence =
        said->kind == LSDB_SUMMARY ? find_presence(layout->wiring, said->router, said->area) : NO_HANDLE;
    if (presence != NO_HANDLE)
      has_any = explaining->has_summaries[layout->areas[presence]] = true;
  }
  if (!has_any && layout->borders.count)
    intake_warn(&explaining->network->intake,
                "%s has no summary LSAs, so ranges and stub areas are not known, and each border router is "
                "taken to announce everything. To have them, give the output of %s",
                explaining->network->source, lsdb->command);
}

void list_announcements(const AreaLayout *layout, NetworkInput *network) {
  Explaining explaining = {layout, network, allocate_zeroed(layout->lsdb->presences.count, sizeof(Marks)),
                           .has_summaries = allocate_zeroed(layout->area_count, sizeof(bool)),
                           .asbr_matches = allocate(layout->lsdb->routers.count, sizeof(uint32_t))};
  find_printed_summaries(&explaining);
  Subject all = sort_all_said(layout->wiring);
  add_all(&explaining, all);
  warn_of_oddities(&explaining);
  network->prefixes.fixed_count = explaining.fixed.count;
  network->prefixes.held_count = explaining.held.count;
  free((void *)all.items);
  free(explaining.marks);
  free(explaining.has_summaries);
  free(explaining.asbr_matches);
}
