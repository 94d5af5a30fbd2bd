// Turns OSPF's current LSAs into a database.
#include "master/input/lsdb/steps.h"

typedef struct {
  Capture *capture;
  Lsdb *lsdb;
  Interner routers; // by router ID; a handle is the router's place in the database
  Interner lans;    // by area and address, likewise; the note is the network LSA
} Builder;

static const char *keep_address(Lsdb *lsdb, Address address) {
  PrefixText text = address_text(address);
  return arena_copy_text(&lsdb->names, text.text, strlen(text.text));
}

static uint32_t router_of(Builder *builder, Address id) {
  uint32_t router = intern(&builder->routers, &id, sizeof id);
  if (router == builder->lsdb->routers.count)
    PUSH(builder->lsdb->routers, (LsdbRouter){keep_address(builder->lsdb, id), .router_id = id});
  return router;
}

// A router LSA whose ID is not its router's is malformed, and routers ignore it.
static bool add_routers(Builder *builder) {
  FOR_EACH (lsa, builder->capture->lsas) {
    if (lsa->type != LSA_ROUTER || !lsa->is_current)
      continue;
    if (lsa->id != lsa->origin)
      return capture_refuse(builder->capture, lsa->line,
                            "the router LSA of %s has the link state ID %s, which is not its router's",
                            address_text(lsa->origin).text, address_text(lsa->id).text);
    router_of(builder, lsa->origin);
  }
  return true;
}

// The addresses at which routers say that they are designated, each with its area and router.
static void find_designated_routers(const Capture *capture, Interner *designated) {
  FOR_EACH (lsa, capture->lsas)
    if (lsa->type == LSA_ROUTER && lsa->is_current)
      FOR_EACH_ENTRY (link, capture, lsa)
        if (link->kind == ENTRY_TRANSIT && link->target == link->detail)
          intern(designated, (uint32_t[]){lsa->area, link->target, lsa->origin}, 3 * sizeof(uint32_t));
}

// After a router's ID changes, its network LSAs linger under the old one. So of two for one address, that
// one counts whose router still claims the address, and otherwise the younger.
static void choose_network_lsas(Builder *builder) {
  const Capture *capture = builder->capture;
  Interner designated = {0};
  find_designated_routers(capture, &designated);
  FOR_EACH (lsa, capture->lsas) {
    if (lsa->type != LSA_NETWORK || !lsa->is_current)
      continue;
    uint32_t key[] = {lsa->area, lsa->id, lsa->origin};
    uint32_t *chosen = interned_note(&builder->lans, intern(&builder->lans, key, 2 * sizeof *key));
    if (*chosen != NO_HANDLE) {
      const Lsa *other = &capture->lsas.items[*chosen];
      bool is_claimed = interner_find(&designated, key, sizeof key) != NO_HANDLE;
      key[2] = other->origin;
      bool is_other_claimed = interner_find(&designated, key, sizeof key) != NO_HANDLE;
      builder->lsdb->lsa_count--;
      builder->lsdb->replaced_count++;
      if (is_claimed != is_other_claimed ? is_other_claimed : other->age <= lsa->age)
        continue;
    }
    *chosen = (uint32_t)(lsa - capture->lsas.items);
  }
  interner_release(&designated);
}

static void add_lans(Builder *builder) {
  Lsdb *lsdb = builder->lsdb;
  choose_network_lsas(builder);
  for (uint32_t lan = 0; lan < interner_count(&builder->lans); lan++) {
    const Lsa *lsa = &builder->capture->lsas.items[*interned_note(&builder->lans, lan)];
    PUSH(lsdb->lans, (LsdbLan){keep_address(lsdb, lsa->id), prefix_around(lsa->id, lsa->prefix_length),
                               lsa->area, lsa->line, (uint32_t)lsdb->lan_members.count, lsa->entry_count});
    FOR_EACH_ENTRY (member, builder->capture, lsa)
      PUSH(lsdb->lan_members, router_of(builder, member->target));
  }
}

static void add_link(Builder *builder, const LsdbPresence *presence, const Entry *link) {
  Lsdb *lsdb = builder->lsdb;
  if (link->kind == ENTRY_STUB) {
    Prefix prefix = prefix_around(link->target, (uint32_t)__builtin_popcount(link->detail));
    PUSH(lsdb->prefixes,
         (LsdbPrefix){LSDB_OWN, presence->router, presence->area, link->metric, .prefix = prefix});
  } else if (link->kind != ENTRY_VIRTUAL) {
    uint32_t lan[] = {presence->area, link->target};
    bool is_lan = link->kind == ENTRY_TRANSIT;
    uint32_t neighbour =
        is_lan ? interner_find(&builder->lans, lan, sizeof lan) : router_of(builder, link->target);
    PUSH(lsdb->adjacencies,
         (LsdbAdjacency){(uint32_t)(presence - lsdb->presences.items), neighbour, is_lan,
                         .metric = link->metric, .line = link->line, .address = link->detail});
  }
}

// YANG leaves out an empty list, so absent options are clear ones if any LSA shows that they are printed.
static void add_presence(Builder *builder, const Lsa *lsa) {
  bool shows_options = !lsa->omits_options || builder->capture->has_ietf_options;
  PUSH(builder->lsdb->presences,
       (LsdbPresence){router_of(builder, lsa->origin), lsa->area, lsa->line, lsa->is_asbr,
                      .refuses_externals = shows_options && lsa->refuses_externals});
  FOR_EACH_ENTRY (link, builder->capture, lsa)
    add_link(builder, &LAST(builder->lsdb->presences), link);
}

static void add_summary_or_external(Builder *builder, const Lsa *lsa) {
  LsdbPrefix entry = {LSDB_SUMMARY, router_of(builder, lsa->origin), lsa->area, .metric = lsa->metric};
  if (lsa->type == LSA_ASBR_SUMMARY) {
    entry.kind = LSDB_ASBR_SUMMARY;
    entry.asbr = router_of(builder, lsa->id);
  } else {
    entry.prefix = prefix_around(lsa->id, lsa->prefix_length);
  }
  if (lsa->type == LSA_EXTERNAL) {
    entry.kind = lsa->is_type_2 ? LSDB_EXTERNAL_2 : LSDB_EXTERNAL_1;
    entry.area = 0;
  }
  PUSH(builder->lsdb->prefixes, entry);
}

static bool check_for_missing_types(Capture *capture, const Lsdb *lsdb) {
  if (!lsdb->presences.count)
    return refuse_fragment(capture, 0, "the capture has no router LSAs, and only those give the links");
  FOR_EACH (lsa, capture->lsas)
    if (lsa->type == LSA_NETWORK && is_in_read_instance(capture, lsa))
      return true;
  FOR_EACH (adjacency, lsdb->adjacencies)
    if (adjacency->leads_to_lan)
      return refuse_fragment(capture, adjacency->line,
                             "this link leads to a transit network, but the capture has no network LSAs");
  return true;
}

bool build_ospf(Capture *capture, Lsdb *lsdb) {
  enum { LS_INFINITY = 0xFFFFFF };
  Builder builder = {capture, .lsdb = lsdb};
  if (!add_routers(&builder)) {
    interner_release(&builder.routers);
    return false;
  }
  add_lans(&builder);
  FOR_EACH (lsa, capture->lsas) {
    if (!lsa->is_current || !is_modelled(lsa->type))
      continue;
    if (lsa->type == LSA_ROUTER)
      add_presence(&builder, lsa);
    else if (lsa->type != LSA_NETWORK && lsa->metric != LS_INFINITY)
      add_summary_or_external(&builder, lsa);
  }
  interner_release(&builder.routers);
  interner_release(&builder.lans);
  return check_for_missing_types(capture, lsdb);
}
