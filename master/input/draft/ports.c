// A port has at most one link out and one link in. Between switches the two may have different neighbours,
// as they do in the paper's Jellyfish files.
#include "master/input/draft/assembly.h"

#include "common/base/memo.h"

#include <string.h>

typedef enum { OUTWARD, INWARD } Direction;

// One switch at a time.
typedef struct {
  Assembly *assembly;
  SwitchIndex at;
  uint32_t last; // port handed out
  // The neighbour on a port, each way: at 2 * port + direction for the ports that could be handed out, and
  // under (switch, port, direction) for higher ones.
  Handles low_claims;
  Memo high_claims;
  Memo numbers;    // (switch, name) to a named port's number
  Memo host_ports; // (switch, host, side) to the port of a one-way link
} Numbering;

static uint32_t claimant(const Numbering *numbering, uint32_t port, Direction direction) {
  size_t slot = 2 * (size_t)port + direction;
  return slot < numbering->low_claims.count
             ? numbering->low_claims.items[slot]
             : memo_find(&numbering->high_claims, (MemoKey){numbering->at, port, direction});
}

static bool refuse_claim(const Numbering *numbering, const EdgeEnd *end, uint32_t rival) {
  Assembly *assembly = numbering->assembly;
  Draft *draft = assembly->draft;
  char *number = format_string("%u", end->port);
  const char *name = number;
  FOR_EACH (named, assembly->topology->port_names)
    name = named->at == numbering->at && named->port == end->port ? named->name : name;
  draft_refuse(draft, edge_at(assembly, end)->line,
               "switch '%s' has two links on port %s, with '%s' and with '%s'",
               assembly->topology->switches.items[numbering->at].id, name, draft_id(draft, rival),
               draft_id(draft, end->neighbour));
  free(number);
  return false;
}

// `rivals` are the port's neighbours, by direction.
static inline bool claim_among(const Numbering *numbering, const EdgeEnd *end, uint32_t rivals[2]) {
  uint32_t same_way = rivals[end->side];
  uint32_t other_way = rivals[!end->side];
  if (same_way != NO_HANDLE)
    return refuse_claim(numbering, end, same_way);
  if (other_way != NO_HANDLE &&
      (!end->is_directed ||
       (other_way != end->neighbour && (end->leads_to_host || !is_switch(numbering->assembly, other_way)))))
    return refuse_claim(numbering, end, other_way);
  rivals[end->side] = end->neighbour;
  rivals[!end->side] = end->is_directed ? other_way : end->neighbour;
  return true;
}

static bool claim_high_port(Numbering *numbering, const EdgeEnd *end) {
  uint32_t rivals[] = {claimant(numbering, end->port, OUTWARD), claimant(numbering, end->port, INWARD)};
  if (!claim_among(numbering, end, rivals))
    return false;
  for (Direction direction = OUTWARD; direction <= INWARD; direction++)
    if (!end->is_directed || direction == end->side)
      memo_store(&numbering->high_claims, (MemoKey){numbering->at, end->port, direction}, end->neighbour);
  return true;
}

static inline bool claim(Numbering *numbering, const EdgeEnd *end) {
  size_t slot = 2 * (size_t)end->port;
  return slot < numbering->low_claims.count ? claim_among(numbering, end, numbering->low_claims.items + slot)
                                            : claim_high_port(numbering, end);
}

static uint32_t next_free_port(Numbering *numbering) {
  do
    numbering->last++;
  while (claimant(numbering, numbering->last, OUTWARD) != NO_HANDLE ||
         claimant(numbering, numbering->last, INWARD) != NO_HANDLE);
  return numbering->last;
}

static void name_port(Numbering *numbering, uint32_t port, const char *name) {
  Topology *topology = numbering->assembly->topology;
  PUSH(topology->port_names,
       (PortName){numbering->at, port, arena_copy_text(&topology->names, name, strlen(name))});
}

static uint32_t number_of_name(Numbering *numbering, uint32_t name) {
  MemoKey key = {numbering->at, name, 0};
  uint32_t port = memo_find(&numbering->numbers, key);
  if (port != NO_HANDLE)
    return port;
  name_port(numbering, next_free_port(numbering), interned_bytes(&numbering->assembly->port_names, name));
  return memo_store(&numbering->numbers, key, numbering->last);
}

// A host that is linked there and back shares one port, or it would count as two ingresses.
static uint32_t port_to_host(Numbering *numbering, uint32_t host, uint32_t side) {
  MemoKey same_way = {numbering->at, host, side};
  if (memo_find(&numbering->host_ports, same_way) != NO_HANDLE)
    return next_free_port(numbering);
  uint32_t port = memo_find(&numbering->host_ports, (MemoKey){numbering->at, host, !side});
  return memo_store(&numbering->host_ports, same_way, port == NO_PORT ? next_free_port(numbering) : port);
}

static bool choose_port(Numbering *numbering, EdgeEnd *end) {
  const Assembly *assembly = numbering->assembly;
  uint32_t twin = twin_of(assembly, end->edge);
  bool may_be_taken = end->port != NO_PORT || twin < end->edge;
  if (end->port != NO_PORT)
    end->port = number_of_name(numbering, end->port - NAMED_PORT);
  else if (twin < end->edge)
    end->port = assembly->draft->edges.items[twin].ports[!end->side];
  else if (end->is_directed && end->leads_to_host && twin == NO_HANDLE)
    end->port = port_to_host(numbering, end->neighbour, end->side);
  else
    end->port = next_free_port(numbering);
  edge_at(assembly, end)->ports[end->side] = end->port;
  return !may_be_taken || claim(numbering, end);
}

// `src_port=3, src_port_name=swp7` gives a port both.
static void name_numbered_port(Numbering *numbering, const EdgeEnd *end) {
  const DraftAttribute *const *cast = numbering->assembly->cast[OWNER_EDGE];
  int side = end->side ^ edge_at(numbering->assembly, end)->is_reversed;
  const DraftAttribute *names = cast[ROLE_SOURCE_PORT_NAME + side];
  DraftValue name = names == cast[ROLE_SOURCE_PORT + side] ? NO_VALUE : value_at(names, end->edge);
  if (name != NO_VALUE)
    name_port(numbering, end->port, value_text(names, name));
}

static bool number_switch(Numbering *numbering) {
  const DraftAttribute *const *cast = numbering->assembly->cast[OWNER_EDGE];
  bool has_names = cast[ROLE_SOURCE_PORT_NAME] || cast[ROLE_TARGET_PORT_NAME];
  EdgeEnd *first = ends_of(numbering->assembly, numbering->at);
  const EdgeEnd *last = ends_of(numbering->assembly, numbering->at + 1);
  fill_with_none(&numbering->low_claims, 2 * (size_t)(last - first + 1));
  numbering->last = 0;
  bool lacks_numbers = false;
  for (const EdgeEnd *end = first; end < last; end++) {
    if (end->port >= NAMED_PORT)
      lacks_numbers = true;
    else if (!claim(numbering, end))
      return false;
    else if (has_names)
      name_numbered_port(numbering, end);
  }
  for (EdgeEnd *end = first; lacks_numbers && end < last; end++)
    if (end->port >= NAMED_PORT && !choose_port(numbering, end))
      return false;
  return true;
}

// Both directions of a cable may have named one port.
static void sort_port_names(Topology *topology) {
  PortName *names = topology->port_names.items;
  if (!topology->port_names.count)
    return;
  qsort(names, topology->port_names.count, sizeof *names, order_port_names);
  size_t kept = 1;
  for (size_t i = 1; i < topology->port_names.count; i++)
    if (order_port_names(&names[kept - 1], &names[i]))
      names[kept++] = names[i];
  topology->port_names.count = kept;
}

bool number_ports(Assembly *assembly) {
  Numbering numbering = {.assembly = assembly};
  bool valid = true;
  for (; valid && numbering.at < assembly->switch_nodes.count; numbering.at++)
    valid = number_switch(&numbering);
  RELEASE(numbering.low_claims);
  memo_release(&numbering.high_claims);
  memo_release(&numbering.numbers);
  memo_release(&numbering.host_ports);
  sort_port_names(assembly->topology);
  return valid;
}
