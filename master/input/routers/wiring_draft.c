#include "master/input/routers/wiring_draft.h"

#include "master/input/formats/attributes.h"
#include "master/input/routers/subnets.h"

#include <stdio.h>

typedef struct {
  Draft *draft;
  const Wiring *wiring;
  DraftAttribute *ports[2], *port_names[2], *metrics[2];
  Memo address_uses; // by router and address
  uint32_t first_lan;
} Drafting;

static DraftAttribute *edge_attribute(Draft *draft, const char *name) {
  return draft_attribute(draft, OWNER_EDGE, name, strlen(name));
}

static void set_number(DraftAttribute *attribute, uint32_t item, uint32_t number) {
  char text[sizeof "4294967295"];
  draft_set(attribute, item, text, (size_t)snprintf(text, sizeof text, "%u", number));
}

static bool add_node(Draft *draft, const char *id, uint32_t line, uint32_t *node) {
  return draft_name_node(draft, id, strlen(id), line, node) && draft_declare_node(draft, *node, line);
}

static bool add_routers(Draft *draft, const Lsdb *lsdb) {
  uint32_t count = 0, node;
  FOR_EACH (presence, lsdb->presences)
    count = presence->router < count ? count : presence->router + 1;
  for (uint32_t router = 0; router < count; router++) {
    const LsdbRouter *named = &lsdb->routers.items[router];
    if (!add_node(draft, named->id, 0, &node))
      return false;
    if (named->hostname)
      set_named_attribute(draft, OWNER_NODE, "label", node, slice_of(named->hostname));
  }
  FOR_EACH (presence, lsdb->presences) {
    draft->nodes.items[presence->router].line = presence->line;
    if (presence->is_overloaded)
      set_named_attribute(draft, OWNER_NODE, "overload", presence->router, slice_of("true"));
  }
  return true;
}

// Where two LANs have one subnet, the later goes by its designated router, and at worst by its line.
static bool add_lan(Draft *draft, const Lsdb *lsdb, const WiredLan *lan) {
  char *names[] = {
      format_string("lan %s", lsdb->protocol == LSDB_OSPF ? prefix_text(lan->subnet).text : lan->lsa->name),
      format_string("lan %s", lan->lsa->name),
      format_string("lan %s (%zu)", lan->lsa->name, draft->nodes.count)};
  size_t unused = 0;
  while (unused + 1 < LENGTH(names) &&
         interner_find(&draft->ids, names[unused], strlen(names[unused])) != NO_HANDLE)
    unused++;
  uint32_t node;
  bool done = add_node(draft, names[unused], lan->lsa->line, &node);
  if (done)
    set_named_attribute(draft, OWNER_NODE, "pseudonode", node, slice_of("true"));
  for (size_t i = 0; i < LENGTH(names); i++)
    free(names[i]);
  return done;
}

static MemoKey address_key(const WiredEnd *end) {
  Address address = end->adjacencies[0]->address;
  return (MemoKey){end->router, address || !end->adjacencies[1] ? address : end->adjacencies[1]->address, 0};
}

static void count_addresses(Drafting *drafting) {
  FOR_EACH (cable, drafting->wiring->cables)
    for (size_t side = 0; side < count_router_ends(cable); side++) {
      MemoKey key = address_key(&cable->ends[side]);
      if (is_real_address(key.b))
        memo_store(&drafting->address_uses, key,
                   memo_find(&drafting->address_uses, key) == NO_HANDLE ? 1 : 2);
    }
}

// Unnumbered ports may borrow one address, which then names none of them.
static void describe_end(Drafting *drafting, uint32_t edge, int place, const WiredEnd *end) {
  set_number(drafting->ports[place], edge, end->port);
  MemoKey key = end->adjacencies[0] ? address_key(end) : (MemoKey){0};
  if (!is_real_address(key.b) || memo_find(&drafting->address_uses, key) > 1) {
    drafting->draft->has_unnamed_ports = true;
    return;
  }
  PrefixText name = address_text(key.b);
  draft_set(drafting->port_names[place], edge, name.text, strlen(name.text));
}

static bool add_cable(Drafting *drafting, const WiredCable *cable) {
  uint32_t nodes[2], metrics[2] = {0};
  bool sends[2];
  for (int side = 0; side < 2; side++) {
    bool is_lan = side && cable->lan != NO_HANDLE;
    const LsdbAdjacency *leading = is_lan ? NULL : leading_adjacency(&cable->ends[side]);
    nodes[side] = is_lan ? drafting->first_lan + cable->lan : cable->ends[side].router;
    sends[side] = is_lan || leading;
    metrics[side] = leading ? leading->metric : 0;
  }
  int source = !sends[0];
  uint32_t edge;
  if (!sends[source])
    return true;
  if (!draft_add_edge(drafting->draft, (uint32_t[]){nodes[source], nodes[!source]}, !sends[!source],
                      cable->ends[0].adjacencies[0]->line, &edge))
    return false;
  for (int place = 0; place < 2; place++) {
    describe_end(drafting, edge, place, &cable->ends[place ^ source]);
    if (!place || (sends[!source] && metrics[0] != metrics[1]))
      set_number(drafting->metrics[place], edge, metrics[place ^ source]);
  }
  return true;
}

typedef struct {
  size_t count;
  const LsdbAdjacency *first;
} OddEnds;

static const char *name_at(const Wiring *wiring, const LsdbAdjacency *end) {
  return router_name(wiring->lsdb, presence_of(wiring, end)->router);
}

static const char *name_across(const Wiring *wiring, const LsdbAdjacency *end) {
  const Lsdb *lsdb = wiring->lsdb;
  return !end->leads_to_lan            ? router_name(lsdb, end->neighbour)
         : end->neighbour == NO_HANDLE ? "a LAN"
                                       : lsdb->lans.items[end->neighbour].name;
}

static void warn_of_ends(Draft *draft, const Wiring *wiring, OddEnds odd, const char *flaw,
                         const char *remedy) {
  if (odd.count)
    intake_warn(&draft->network->intake, "%s:%u: the link from %s to %s%s is left out, since %s%s",
                draft->file, odd.first->line, name_at(wiring, odd.first), name_across(wiring, odd.first),
                odd.count > 1 ? ", among others," : "", flaw, remedy);
}

static bool check_ends(Draft *draft, const Wiring *wiring) {
  const Lsdb *lsdb = wiring->lsdb;
  OddEnds unknown = {0}, one_sided = {0}, unusable = {0};
  for (size_t i = 0; i < lsdb->adjacencies.count; i++) {
    const LsdbAdjacency *end = &lsdb->adjacencies.items[i];
    bool is_unknown = end->neighbour == NO_HANDLE ||
                      (!end->leads_to_lan &&
                       find_presence(wiring, end->neighbour, presence_of(wiring, end)->area) == NO_HANDLE);
    OddEnds *odd = is_unknown                               ? &unknown
                   : wiring->cable_of.items[i] == NO_HANDLE ? &one_sided
                   : end->is_unusable                       ? &unusable
                                                            : NULL;
    if (odd && !odd->count++)
      odd->first = end;
  }
  const LsdbAdjacency *example = unknown.count ? unknown.first : one_sided.first;
  if (!wiring->cables.count && example)
    return draft_refuse(draft, example->line,
                        "this is only a part of a database: no link is announced by both its ends, and "
                        "nothing answers that from %s to %s; give the output of %s",
                        name_at(wiring, example), name_across(wiring, example), lsdb->command);
  warn_of_ends(draft, wiring, unknown,
               "the database lacks its other end. If the capture is cut short, give the output of ",
               lsdb->command);
  warn_of_ends(draft, wiring, one_sided, "only one end announces it", "");
  warn_of_ends(draft, wiring, unusable, "it has the largest wide metric in that direction", "");
  return true;
}

bool draft_wiring(Draft *draft, const Wiring *wiring) {
  draft->is_database = true;
  if (!check_ends(draft, wiring) || !add_routers(draft, wiring->lsdb))
    return false;
  Drafting drafting = {
      draft,
      wiring,
      {edge_attribute(draft, "src_port"), edge_attribute(draft, "dst_port")},
      {edge_attribute(draft, "src_port_name"), edge_attribute(draft, "dst_port_name")},
      {edge_attribute(draft, METRIC_ATTRIBUTE), edge_attribute(draft, "reverse_" METRIC_ATTRIBUTE)},
      .first_lan = (uint32_t)draft->nodes.count};
  bool done = true;
  FOR_EACH (lan, wiring->lans)
    done = done && add_lan(draft, wiring->lsdb, lan);
  count_addresses(&drafting);
  FOR_EACH (cable, wiring->cables)
    done = done && add_cable(&drafting, cable);
  memo_release(&drafting.address_uses);
  return done;
}
