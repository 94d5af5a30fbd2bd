// Finds pairs of two-way edges that are one cable, seen from each end. Such twins become one-way edges, so
// that each direction keeps its own attributes, and the second takes the first one's ports.
#include "master/input/draft/cables.h"

#include "common/base/memo.h"

#include <ctype.h>
#include <string.h>

static uint32_t *twins_of(Assembly *assembly) {
  while (assembly->twins.count < assembly->draft->edges.count)
    PUSH(assembly->twins, NO_HANDLE);
  return assembly->twins.items;
}

void make_twins(Assembly *assembly, uint32_t first, uint32_t second, bool shares_values) {
  DraftEdge *there = &assembly->draft->edges.items[first];
  DraftEdge *back = &assembly->draft->edges.items[second];
  for (int side = 0; side < 2; side++) {
    there->ports[side] = there->ports[side] == NO_PORT ? back->ports[!side] : there->ports[side];
    back->ports[!side] = NO_PORT;
  }
  there->is_directed = back->is_directed = true;
  there->shares_values = back->shares_values = shares_values;
  twins_of(assembly)[first] = second;
  twins_of(assembly)[second] = first;
}

// A switch shortens its own interfaces' names, and not its neighbours', so "Gig 0/1" and "GigabitEthernet0/1"
// both become "gi0/1". Likewise Junos's "ge-0/0/1.0" is "ge0/0/1", and "Port 2" is 2.
static char *shorten(const char *port) {
  char *name = copy_string(port);
  const char *digits = name + strcspn(name, "0123456789");
  size_t kept = strncasecmp(name, "port", 4) == 0 && digits - name <= 5 ? 0 : 2;
  if ((size_t)(digits - name) >= kept && *digits)
    memmove(name + kept, digits, strlen(digits) + 1);
  char *dot = strrchr(name, '.');
  if (dot && strcmp(dot, ".0") == 0)
    *dot = '\0';
  for (char *letter = name; *letter; letter++)
    *letter = (char)tolower((unsigned char)*letter);
  return name;
}

// The short form is kept as the name's note.
uint32_t short_port(Assembly *assembly, uint32_t port) {
  enum { MOST_DIGITS = 9 };
  if (!name_of_port(assembly, port))
    return port;
  Interner *names = &assembly->port_names;
  uint32_t *note = interned_note(names, port - NAMED_PORT);
  if (*note == NO_HANDLE) {
    char *name = shorten(interned_bytes(names, port - NAMED_PORT));
    size_t digits = strspn(name, "0123456789");
    *note = digits && digits <= MOST_DIGITS && !name[digits] ? (uint32_t)strtoul(name, NULL, 10)
                                                             : NAMED_PORT + intern(names, name, strlen(name));
    free(name);
  }
  return *note;
}

static bool has_same_ports(const DraftEdge *a, const DraftEdge *b) {
  int flip = a->ends[0] != b->ends[0];
  return a->ports[0] == b->ports[flip] && a->ports[1] == b->ports[!flip];
}

// A row that says again what another says, from the same end.
static void drop_repeat(Assembly *assembly, uint32_t first, uint32_t repeat, bool *has_warned) {
  const DraftEdge *edges = assembly->draft->edges.items;
  absorb_repeat(assembly, edges[repeat].ends[0] == edges[first].ends[0] ? first : twin_of(assembly, first),
                repeat, has_warned);
}

static void pair_by_ports(Assembly *assembly) {
  Draft *draft = assembly->draft;
  Interner cables = {0}; // nodes and ports, the lower node first; each note is the first edge
  bool has_warned = false;
  for (uint32_t i = 0; i < draft->edges.count; i++) {
    const DraftEdge *edge = &draft->edges.items[i];
    if (edge->is_dropped || edge->is_directed || edge->ports[0] == NO_PORT || edge->ports[1] == NO_PORT)
      continue;
    int low = edge->ends[0] > edge->ends[1];
    uint32_t key[] = {edge->ends[low], short_port(assembly, edge->ports[low]), edge->ends[!low],
                      short_port(assembly, edge->ports[!low])};
    uint32_t *first = interned_note(&cables, intern(&cables, key, sizeof key));
    if (*first == NO_HANDLE) {
      *first = i;
      continue;
    }
    const DraftEdge *earlier = &draft->edges.items[*first];
    bool is_reverse = earlier->ends[0] != edge->ends[0];
    if (is_reverse && !earlier->is_directed)
      make_twins(assembly, *first, i, draft->options->edges != EDGES_MERGE);
    else if (is_reverse || has_same_ports(earlier, edge))
      drop_repeat(assembly, *first, i, &has_warned);
  }
  interner_release(&cables);
}

// As "aabb.cc00.0100" or "aa:bb:cc:00:01:00".
static bool is_mac_address(const char *name) {
  enum { MAC_DIGITS = 12 };
  size_t digits = 0;
  for (; isxdigit((unsigned char)*name) || (*name && strchr(".:- ", *name)); name++)
    digits += isxdigit((unsigned char)*name) != 0;
  return !*name && digits == MAC_DIGITS;
}

// LLDP may give the neighbour's port as its address, which the neighbour's own row does not repeat.
static void forget_addresses(Assembly *assembly) {
  FOR_EACH (edge, assembly->draft->edges)
    for (int side = 0; side < 2 && !edge->is_directed; side++)
      if (name_of_port(assembly, edge->ports[side]) &&
          is_mac_address(name_of_port(assembly, edge->ports[side])))
        edge->ports[side] = NO_PORT;
}

static bool ports_agree(const DraftEdge *there, const DraftEdge *back) {
  for (int side = 0; side < 2; side++)
    if (there->ports[side] != NO_PORT && back->ports[!side] != NO_PORT &&
        there->ports[side] != back->ports[!side])
      return false;
  return true;
}

typedef struct {
  uint32_t head, tail; // edges that wait for a partner; `head` is NO_HANDLE if none does
} Queue;

// Where the ports of a pair disagree, each row speaks for the switch that it starts at.
static void pair_in_file_order(Assembly *assembly, bool heeds_ports) {
  Draft *draft = assembly->draft;
  Memo queue_of = {0};                                          // (source, target) to its queue
  Queue *queues = allocate(draft->edges.count, sizeof *queues); // by the first edge that joined
  uint32_t *next = fill_with_none(&(Handles){0}, draft->edges.count);
  for (uint32_t i = 0; i < draft->edges.count; i++) {
    const DraftEdge *edge = &draft->edges.items[i];
    if (edge->is_dropped || edge->is_directed)
      continue;
    uint32_t opposite = memo_find(&queue_of, (MemoKey){edge->ends[1], edge->ends[0], 0});
    uint32_t partner = opposite == NO_HANDLE ? NO_HANDLE : queues[opposite].head;
    if (partner != NO_HANDLE && (!heeds_ports || ports_agree(&draft->edges.items[partner], edge))) {
      if (edge->ports[0] != NO_PORT)
        draft->edges.items[partner].ports[1] = edge->ports[0];
      queues[opposite].head = next[partner];
      make_twins(assembly, partner, i, false);
      continue;
    }
    MemoKey key = {edge->ends[0], edge->ends[1], 0};
    uint32_t own = memo_find(&queue_of, key);
    if (own == NO_HANDLE || queues[own].head == NO_HANDLE)
      queues[own == NO_HANDLE ? memo_store(&queue_of, key, i) : own] = (Queue){i, i};
    else
      next[queues[own].tail] = i, queues[own].tail = i;
  }
  memo_release(&queue_of);
  free(queues);
  free(next);
}

// A bare `interface`, with no column for the other end, gives no link its port. Or NULL.
static const DraftAttribute *find_lone_ports(const Assembly *assembly) {
  const DraftAttribute *const *cast = assembly->cast[OWNER_EDGE];
  FOR_EACH (attribute, assembly->draft->attributes)
    if ((*attribute)->ranks.of[ROLE_SOURCE_PORT] && !cast[ROLE_SOURCE_PORT] && !cast[ROLE_TARGET_PORT] &&
        (*attribute)->ranks.of[ROLE_TARGET_PORT])
      return *attribute;
  return NULL;
}

// Such a column still shows which rows are bundles and subinterfaces.
static void drop_logical_rows(Assembly *assembly) {
  const Draft *draft = assembly->draft;
  const DraftAttribute *lone = find_lone_ports(assembly);
  for (uint32_t edge = 0; lone && edge < draft->edges.count; edge++) {
    const char *name = value_text(lone, value_at(lone, edge));
    draft->edges.items[edge].ports[0] =
        *name ? NAMED_PORT + intern(&assembly->port_names, name, strlen(name)) : NO_PORT;
  }
  drop_rows_of_bundles(assembly);
  drop_subinterfaces(assembly);
  for (uint32_t edge = 0; lone && edge < draft->edges.count; edge++)
    draft->edges.items[edge].ports[0] = NO_PORT;
}

bool pair_edges(Assembly *assembly) {
  drop_logical_rows(assembly);
  if (!merge_by_identifier(assembly))
    return false;
  pair_by_ports(assembly);
  if (interner_count(&assembly->port_names))
    forget_addresses(assembly);
  if (assembly->draft->options->edges == EDGES_MERGE) {
    pair_in_file_order(assembly, true);
    pair_in_file_order(assembly, false);
  }
  split_by_direction(assembly);
  return true;
}
