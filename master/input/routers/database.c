#include "master/input/routers/database.h"

#include "common/network/lans.h"
#include "master/input/routers/announcements.h"
#include "master/input/routers/matches.h"
#include "master/input/routers/wiring_draft.h"

// By router. The switches keep the order of their nodes. The caller frees it.
static SwitchIndex *find_switches(const Draft *draft, const Lsdb *lsdb) {
  SwitchIndex *switches = allocate(lsdb->routers.count, sizeof *switches), next = 0;
  for (uint32_t router = 0; router < lsdb->routers.count; router++)
    switches[router] =
        next < count_true_switches(draft->network->topology) && draft->nodes.items[router].kind == NODE_SWITCH
            ? next++
            : NO_SWITCH;
  return switches;
}

static bool is_second_twin(const AreaLayout *layout, uint32_t presence) {
  return layout->has_twin_levels && layout->lsdb->presences.items[presence].area != LSDB_BACKBONE;
}

static const char *name_area(const AreaLayout *layout, const LsdbPresence *first, Arena *names) {
  const Lsdb *lsdb = layout->lsdb;
  char *name = lsdb->protocol == LSDB_OSPF ? copy_string(address_text(first->area).text)
               : layout->has_twin_levels   ? copy_string("levels 1 and 2")
               : first->area == LSDB_BACKBONE
                   ? copy_string("level 2")
                   : format_string("level 1 of %s", router_name(lsdb, first->router));
  const char *kept = arena_copy_text(names, name, strlen(name));
  free(name);
  return kept;
}

static void add_members(const AreaLayout *layout, NetworkInput *network, Igp *igp) {
  network->prefixes.areas.items = allocate_zeroed(layout->area_count, sizeof(AreaFacts));
  network->prefixes.areas.count = layout->area_count;
  for (uint32_t i = 0; i < layout->lsdb->presences.count; i++) {
    const LsdbPresence *presence = &layout->lsdb->presences.items[i];
    SwitchIndex at = layout->switches[presence->router];
    if (at == NO_SWITCH || is_second_twin(layout, i))
      continue;
    PUSH(igp->members, {at, layout->areas[i], layout->flags[i]});
    igp->has_backbone |= layout->areas[i] == BACKBONE;
    igp->has_attached |= (layout->flags[i] & IS_ATTACHED) != 0;
    AreaFacts *facts = &network->prefixes.areas.items[layout->areas[i]];
    facts->name = facts->routers++ ? facts->name : name_area(layout, presence, &network->topology->names);
    facts->borders += is_border_router(layout, presence->router);
    facts->is_stub |= (layout->flags[i] & REFUSES_EXTERNALS) != 0;
  }
  qsort(RESERVE(igp->members, 1), igp->members.count, sizeof(AreaMember), order_area_members);
}

// A link has one cost, so its other level keeps its own metric, unless a flag has set the cost.
static Rational metric_of_interface(NetworkInput *network, SwitchIndex at, const WiredEnd *end,
                                    const LsdbAdjacency *own) {
  const Topology *cabling = network->topology;
  LinkIndex link = topology_link_at(cabling, at, end->port);
  if (own->is_unusable || link == NO_LINK)
    return RATIONAL_ZERO;
  uint32_t leading = leading_adjacency(end)->metric;
  bool is_kept = own->metric != leading && own->metric &&
                 cabling->links.items[link].cost == rational_fraction(network->rationals, leading, 1);
  return is_kept ? rational_fraction(network->rationals, own->metric, 1) : NO_RATIONAL;
}

static void add_interfaces(const AreaLayout *layout, NetworkInput *network, Igp *igp) {
  FOR_EACH (cable, layout->wiring->cables)
    for (size_t side = 0; side < count_router_ends(cable); side++) {
      const WiredEnd *end = &cable->ends[side];
      SwitchIndex at = layout->switches[end->router];
      FOR_EACH_ADJACENCY(adjacency, end) {
        uint32_t area = layout->areas[(*adjacency)->presence];
        if (at == NO_SWITCH || is_second_twin(layout, (*adjacency)->presence))
          continue;
        PUSH(igp->interfaces, {at, end->port, area, metric_of_interface(network, at, end, *adjacency)});
        network->prefixes.areas.items[area].cables += !side;
      }
    }
  qsort(RESERVE(igp->interfaces, 1), igp->interfaces.count, sizeof(Interface), order_interfaces);
}

// NO_HANDLE unless the switch alone owns its router ID.
static uint32_t match_of_loopback(NetworkInput *network, SwitchIndex at, Address router_id) {
  const PrefixBook *book = &network->prefixes;
  uint32_t index = memo_find(&book->entry_of, (MemoKey){router_id, ADDRESS_BITS, 0});
  bool owns = false, is_shared = false;
  for (uint32_t i = 0; index != NO_HANDLE && i < book->entries.items[index].count; i++) {
    const Announcement *one = &book->announcements.items[book->entries.items[index].first + i];
    bool is_ownership = one->kind == ANNOUNCES_OWN || is_external(one);
    owns |= is_ownership && one->router == at;
    is_shared |= is_ownership && (one->router != at || one->port != NO_HANDLE);
  }
  return owns && !is_shared ? match_of_prefix(network, (Prefix){router_id, ADDRESS_BITS}) : NO_HANDLE;
}

static void warn_of_missing_level_2(const AreaLayout *layout, NetworkInput *network) {
  const Lsdb *lsdb = layout->lsdb;
  FOR_EACH (presence, lsdb->presences)
    if (presence->is_attached && presence->area == LSDB_LEVEL_1 &&
        presences_of(layout, presence->router).count == 1) {
      const char *name = router_name(lsdb, presence->router);
      intake_warn(&network->intake,
                  "%s: %s is attached to a level 2 that the database lacks, so it delivers whatever level 1 "
                  "has no route to; add the database of %s",
                  network->source, name, name);
      return;
    }
}

static void add_igp(Draft *draft, const Wiring *wiring) {
  const Lsdb *lsdb = wiring->lsdb;
  NetworkInput *network = draft->network;
  SwitchIndex *switches = find_switches(draft, lsdb);
  AreaLayout layout = area_layout_of(wiring, switches);
  Igp *igp = allocate(1, sizeof *igp);
  *igp = (Igp){lsdb->protocol == LSDB_OSPF ? IGP_OSPF : IGP_ISIS, .area_count = layout.area_count};
  network->topology->igp = igp;
  network->prefixes = (PrefixBook){lsdb->protocol == LSDB_OSPF ? "OSPF" : "IS-IS", lsdb->syntax,
                                   lsdb->lsa_count, lsdb->replaced_count, .aged_count = lsdb->aged_count};
  add_members(&layout, network, igp);
  add_interfaces(&layout, network, igp);
  list_announcements(&layout, network);
  warn_of_missing_level_2(&layout, network);
  network->prefixes.keeps_metrics = draft->options->extras & WITH_EXITS;
  igp->default_match = match_of_prefix(network, (Prefix){0});
  for (uint32_t router = 0; router < lsdb->routers.count; router++)
    if (switches[router] != NO_SWITCH) {
      Address router_id = lsdb->routers.items[router].router_id;
      PUSH(igp->loopbacks, match_of_loopback(network, switches[router], router_id));
      PUSH(network->prefixes.router_ids, router_id);
    }
  network->prefixes.keeps_metrics = false;
  area_layout_release(&layout);
  free(switches);
}

// What the database lacks, --with and --set may give.
static bool prepare_for_flags(Draft *draft) {
  const NetworkOptions *options = draft->options;
  if (options->edges)
    return draft_refuse(draft, 0,
                        "--edges is not for a router's database, which says itself which way each link runs");
  draft->wants_distances |= options->settings.count > 0;
  const char *wanted[] = {options->cost, options->length, options->fail_from};
  for (size_t i = 0; i < LENGTH(wanted); i++)
    if (wanted[i] && options->settings.count)
      draft_attribute(draft, OWNER_EDGE, wanted[i], strlen(wanted[i]));
    else if (wanted[i] && strcasecmp(wanted[i], METRIC_ATTRIBUTE) != 0)
      return draft_refuse(draft, 0,
                          "the links of a database have only a '" METRIC_ATTRIBUTE
                          "'; give their '%s' in a sheet, by --with",
                          wanted[i]);
  return true;
}

bool assemble_database(Draft *draft, const char *text, DraftEditor *edit) {
  const NetworkOptions *given = draft->options;
  NetworkOptions options = *given;
  options.cost = given->cost ? given->cost : METRIC_ATTRIBUTE;
  draft->options = &options;
  Lsdb lsdb = {0};
  Wiring wiring = {0};
  bool done =
      prepare_for_flags(draft) && read_lsdb(draft->file, text, &draft->network->intake, &lsdb, draft->error);
  if (done)
    wiring = wiring_of(&lsdb);
  done = done && draft_wiring(draft, &wiring) && draft_assemble(draft, edit);
  if (done)
    add_igp(draft, &wiring);
  FOR_EACH (group, draft->network->topology->srlgs) // no line of the database names one
    group->line = 0;
  wiring_release(&wiring);
  lsdb_release(&lsdb);
  draft->options = given;
  return done;
}
