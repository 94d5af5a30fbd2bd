// Turns IS-IS's current LSPs into a database. A node is a router or a pseudonode in one level, and has all
// the fragments of its LSP.
#include "master/input/lsdb/remarks.h"
#include "master/input/lsdb/steps.h"

// RFC 5305, section 4.
static const uint32_t LARGEST_PATH_METRIC = 0xFE000000;

typedef struct {
  uint32_t first, last; // fragments, in the order of the text
  uint32_t lan;
  bool has_narrow;
} Node;

typedef struct {
  Capture *capture;
  Lsdb *lsdb;
  Interner routers;   // by name; a handle is the router's place in the database
  Interner node_keys; // by area, name and pseudonode; a handle is a place in `nodes`
  VECTOR(Node) nodes;
  uint32_t *next_fragment; // by LSP
  Interner wide_entries;   // of the nodes that have narrow ones too
} Builder;

#define FOR_EACH_FRAGMENT(lsp, builder, node)                                                                \
  for (const Lsa *(lsp) = &(builder)->capture->lsas.items[(node)->first]; (lsp);                             \
       (lsp) = next_fragment(builder, lsp))

static const Lsa *next_fragment(const Builder *builder, const Lsa *lsp) {
  uint32_t next = builder->next_fragment[lsp - builder->capture->lsas.items];
  return next ? &builder->capture->lsas.items[next] : NULL;
}

static const char *keep_text(Lsdb *lsdb, const char *text) {
  return arena_copy_text(&lsdb->names, text, strlen(text));
}

static uint32_t router_of(Builder *builder, uint32_t name) {
  const Capture *capture = builder->capture;
  Lsdb *lsdb = builder->lsdb;
  uint32_t router = intern(&builder->routers, &name, sizeof name);
  if (router == lsdb->routers.count) {
    bool has_hostname = *interned_note(&capture->names, name) != NO_HANDLE;
    PUSH(lsdb->routers,
         (LsdbRouter){keep_text(lsdb, name_text(capture, name)),
                      .hostname = has_hostname ? keep_text(lsdb, shown_name(capture, name)) : NULL});
  }
  return router;
}

static void join_fragments(Builder *builder) {
  const Capture *capture = builder->capture;
  uint32_t lan_count = 0;
  FOR_EACH (lsp, capture->lsas) {
    if (!lsp->is_current)
      continue;
    uint32_t key[] = {lsp->area, lsp->origin, pseudonode_of(lsp)},
             place = (uint32_t)(lsp - capture->lsas.items);
    uint32_t handle = intern(&builder->node_keys, key, sizeof key);
    if (handle == builder->nodes.count)
      PUSH(builder->nodes, (Node){place, .lan = pseudonode_of(lsp) ? lan_count++ : NO_HANDLE});
    else
      builder->next_fragment[builder->nodes.items[handle].last] = place;
    Node *node = &builder->nodes.items[handle];
    node->last = place;
    FOR_EACH_ENTRY (entry, capture, lsp)
      node->has_narrow |= entry->is_narrow;
    if (!pseudonode_of(lsp))
      router_of(builder, lsp->origin);
  }
}

typedef struct {
  uint32_t node, kind, target, detail;
} EntryKey;

static EntryKey key_of(const Node *node, const Entry *entry) {
  return (EntryKey){node->first, entry->kind, entry->target, entry->detail};
}

static void note_wide_entries(Builder *builder, const Node *node) {
  FOR_EACH_FRAGMENT (lsp, builder, node)
    FOR_EACH_ENTRY (entry, builder->capture, lsp) {
      EntryKey key = key_of(node, entry);
      if (!entry->is_narrow)
        intern(&builder->wide_entries, &key, sizeof key);
    }
}

static bool has_wide_copy(const Builder *builder, const Node *node, const Entry *entry) {
  EntryKey key = key_of(node, entry);
  return entry->is_narrow && interner_find(&builder->wide_entries, &key, sizeof key) != NO_HANDLE;
}

static void add_lan(Builder *builder, const Node *node) {
  Lsdb *lsdb = builder->lsdb;
  const Lsa *first = &builder->capture->lsas.items[node->first];
  char *name = format_string("%s.%02x", shown_name(builder->capture, first->origin), pseudonode_of(first));
  LsdbLan lan = {keep_text(lsdb, name), .area = first->area, .line = first->line,
                 .first_member = (uint32_t)lsdb->lan_members.count};
  free(name);
  FOR_EACH_FRAGMENT (lsp, builder, node)
    FOR_EACH_ENTRY (entry, builder->capture, lsp)
      if (entry->kind == ENTRY_NEIGHBOUR && !entry->detail && !has_wide_copy(builder, node, entry))
        PUSH(lsdb->lan_members, router_of(builder, entry->target));
  lan.member_count = (uint32_t)lsdb->lan_members.count - lan.first_member;
  PUSH(lsdb->lans, lan);
}

static uint32_t neighbour_of(Builder *builder, uint32_t area, const Entry *entry) {
  if (!entry->detail)
    return router_of(builder, entry->target);
  uint32_t key[] = {area, entry->target, entry->detail},
           node = interner_find(&builder->node_keys, key, sizeof key);
  return node == NO_HANDLE ? NO_HANDLE : builder->nodes.items[node].lan;
}

// The down bit means nothing in level 2 (RFC 5302, section 3.3).
static void add_neighbour_or_prefix(Builder *builder, const LsdbPresence *presence, const Entry *entry) {
  Lsdb *lsdb = builder->lsdb;
  if (entry->kind == ENTRY_NEIGHBOUR)
    PUSH(lsdb->adjacencies,
         (LsdbAdjacency){(uint32_t)lsdb->presences.count, neighbour_of(builder, presence->area, entry),
                         entry->detail != 0, entry->metric == LARGEST_WIDE_METRIC, entry->metric, entry->line,
                         entry->address, entry->remote_address, entry->local_id, entry->remote_id});
  else if (entry->metric <= LARGEST_PATH_METRIC)
    PUSH(lsdb->prefixes,
         (LsdbPrefix){entry->is_down && presence->area == LSDB_LEVEL_1 ? LSDB_SUMMARY : LSDB_OWN,
                      presence->router, presence->area, entry->metric,
                      .prefix = {entry->target, entry->detail}});
}

static void add_presence(Builder *builder, const Node *node) {
  const Lsa *first = &builder->capture->lsas.items[node->first];
  LsdbPresence presence = {router_of(builder, first->origin), .area = first->area};
  FOR_EACH_FRAGMENT (lsp, builder, node) {
    if (!fragment_of(lsp)) {
      presence.line = lsp->line;
      presence.is_attached = lsp->is_attached;
      presence.is_overloaded = lsp->is_overloaded;
    }
    if (lsp->router_id)
      builder->lsdb->routers.items[presence.router].router_id = lsp->router_id;
    FOR_EACH_ENTRY (entry, builder->capture, lsp)
      if (!has_wide_copy(builder, node, entry))
        add_neighbour_or_prefix(builder, &presence, entry);
  }
  PUSH(builder->lsdb->presences, presence);
}

bool build_isis(Capture *capture, Lsdb *lsdb) {
  Builder builder = {capture, lsdb, .next_fragment = allocate_zeroed(capture->lsas.count, sizeof(uint32_t))};
  join_fragments(&builder);
  FOR_EACH (node, builder.nodes) {
    if (node->has_narrow)
      note_wide_entries(&builder, node);
    if (node->lan == NO_HANDLE)
      add_presence(&builder, node);
    else
      add_lan(&builder, node);
  }
  interner_release(&builder.routers);
  interner_release(&builder.node_keys);
  interner_release(&builder.wide_entries);
  RELEASE(builder.nodes);
  free(builder.next_fragment);
  if (!lsdb->presences.count)
    return refuse_fragment(capture, 0, "the capture has no router's LSP, but only those of pseudonodes");
  uint32_t line = lsdb->adjacencies.count ? 0 : first_remark(capture, REMARK_OTHER_TOPOLOGY);
  return !line || capture_refuse(capture, line,
                                 "the database has no links in the standard IPv4 topology, and IPv6 and "
                                 "other topologies are not modelled");
}
