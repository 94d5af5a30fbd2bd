// From a draft to a topology: hosts are set apart, and each switch's links are grouped by a counting sort.
#include "master/network/draft.h"

#include "master/network/oddities.h"
#include "master/network/ports.h"

#include <string.h>

static bool is_host(const Draft *draft, uint32_t node) { return draft->nodes.items[node].is_host; }

static bool check_edge(Draft *draft, const DraftEdge *edge) {
  for (int end = 0; end < 2; end++)
    if (!draft->nodes.items[edge->ends[end]].is_declared)
      return draft_refuse(draft, edge->line, "a link names the node '%s', which is not declared",
                          draft_id(draft, edge->ends[end]));
  bool is_routed =
      edge->ends[0] != edge->ends[1] && !is_host(draft, edge->ends[0]) && !is_host(draft, edge->ends[1]);
  if (!draft->cost_attribute || !is_routed || (edge->cost != NO_RATIONAL && edge->cost != RATIONAL_ZERO))
    return true;
  return draft_refuse(draft, edge->line,
                      "the link from '%s' to '%s' has %s%s; --cost needs a positive length",
                      draft_id(draft, edge->ends[0]), draft_id(draft, edge->ends[1]),
                      edge->cost == NO_RATIONAL ? "no " : "0 as its ", draft->cost_attribute);
}

// Levels that are all foreign serve some other purpose; one among ours is a slip.
static bool check_levels(Draft *draft) {
  if (!draft->odd_level)
    return true;
  FOR_EACH (node, draft->nodes)
    if (node->level)
      return draft_refuse(draft, 0, "%s", draft->odd_level);
  draft_warn(draft, "levels are ignored: %s", draft->odd_level);
  return true;
}

static void drop_self_loops(Draft *draft) {
  size_t kept = 0;
  uint32_t first = NO_HANDLE;
  FOR_EACH (edge, draft->edges)
    if (edge->ends[0] != edge->ends[1])
      draft->edges.items[kept++] = *edge;
    else if (first == NO_HANDLE)
      first = edge->ends[0];
  size_t dropped = draft->edges.count - kept;
  draft->edges.count = kept;
  if (dropped == 1)
    draft_warn(draft, "the self-loop at '%s' is ignored", draft_id(draft, first));
  else if (dropped)
    draft_warn(draft, "%zu self-loops are ignored, the first at '%s'", dropped, draft_id(draft, first));
}

// Returns each node's index among the switches, or among the hosts.
static uint32_t *place_nodes(Draft *draft) {
  Topology *topology = draft->topology;
  uint32_t *places = allocate(draft->nodes.count, sizeof *places);
  FOR_EACH (number, draft->declared) {
    const DraftNode *node = &draft->nodes.items[*number];
    const char *name = draft_id(draft, *number);
    bool is_label = node->label && strcmp(node->label, name) == 0;
    const char *id = is_label ? node->label : arena_copy_text(&topology->names, name, strlen(name));
    places[*number] = (uint32_t)(node->is_host ? topology->hosts.count : topology->switches.count);
    if (node->is_host)
      PUSH(topology->hosts, id);
    else
      PUSH(topology->switches, (Switch){id, node->label ? node->label : id, node->level, 0});
  }
  topology->has_hosts = topology->hosts.count > 0;
  return places;
}

typedef enum { ROLE_NONE, ROLE_LINK, ROLE_HOST_PORT } Role;

// What an edge is to the node at one of its ends.
static Role role_at(const Draft *draft, const DraftEdge *edge, int end) {
  if (is_host(draft, edge->ends[end]))
    return ROLE_NONE;
  if (is_host(draft, edge->ends[!end]))
    return ROLE_HOST_PORT;
  return end && edge->is_directed ? ROLE_NONE : ROLE_LINK;
}

// Leaves the end of each switch's range in `first`; filling the range backwards makes that its start.
static uint32_t count_by_switch(const Draft *draft, const uint32_t *places, Role role, Handles *first) {
  first->count = first->capacity = draft->topology->switches.count + 1;
  first->items = allocate_zeroed(first->count, sizeof *first->items);
  FOR_EACH (edge, draft->edges)
    for (int end = 0; end < 2; end++)
      if (role_at(draft, edge, end) == role)
        first->items[places[edge->ends[end]]]++;
  for (size_t s = 1; s < first->count; s++)
    first->items[s] += first->items[s - 1];
  return LAST(*first);
}

static void place_edges(Draft *draft, const uint32_t *places) {
  Topology *topology = draft->topology;
  topology->links.count = count_by_switch(draft, places, ROLE_LINK, &topology->first_link);
  topology->host_ports.count = count_by_switch(draft, places, ROLE_HOST_PORT, &topology->first_host_port);
  RESERVE(topology->links, topology->links.count);
  RESERVE(topology->host_ports, topology->host_ports.count);
  for (size_t i = draft->edges.count; i--;) {
    const DraftEdge *edge = &draft->edges.items[i];
    Rational cost = draft->cost_attribute ? edge->cost : RATIONAL_ONE;
    for (int end = 0; end < 2; end++) {
      uint32_t here = places[edge->ends[end]];
      uint32_t there = places[edge->ends[!end]];
      Role role = role_at(draft, edge, end);
      if (role == ROLE_LINK)
        topology->links.items[--topology->first_link.items[here]] =
            (Link){there, edge->ports[end], edge->ports[!end], edge->fail, cost, edge->abtype};
      else if (role == ROLE_HOST_PORT)
        topology->host_ports.items[--topology->first_host_port.items[here]] =
            (HostPort){edge->ports[end], there};
    }
  }
}

static int order_links(const void *a, const void *b) {
  return ORDER(((const Link *)a)->from_port, ((const Link *)b)->from_port);
}

static int order_host_ports(const void *a, const void *b) {
  return ORDER(((const HostPort *)a)->port, ((const HostPort *)b)->port);
}

static bool sort_links(Draft *draft) {
  Topology *topology = draft->topology;
  const uint32_t *first = topology->first_link.items;
  for (SwitchIndex s = 0; s < topology->switches.count; s++) {
    uint32_t degree = first[s + 1] - first[s];
    if (degree > HIGHEST_DEGREE)
      return draft_refuse(draft, 0, "switch '%s' has %u links to switches, above the limit of %d",
                          topology->switches.items[s].id, degree, HIGHEST_DEGREE);
    qsort(topology->links.items + first[s], degree, sizeof(Link), order_links);
  }
  return true;
}

// A host that is linked there and back was placed twice.
static void sort_host_ports(Topology *topology) {
  HostPort *ports = topology->host_ports.items;
  uint32_t *first = topology->first_host_port.items;
  uint32_t kept = 0;
  for (SwitchIndex s = 0; s < topology->switches.count; s++) {
    uint32_t start = first[s];
    qsort(ports + start, first[s + 1] - start, sizeof *ports, order_host_ports);
    first[s] = kept;
    for (uint32_t i = start; i < first[s + 1]; i++)
      if (i == start || ports[i].port != ports[kept - 1].port)
        ports[kept++] = ports[i];
  }
  topology->host_ports.count = LAST(topology->first_host_port) = kept;
}

bool draft_assemble(Draft *draft) {
  FOR_EACH (edge, draft->edges)
    if (!check_edge(draft, edge))
      return false;
  drop_self_loops(draft);
  warn_of_oddities(draft);
  if (!check_levels(draft) || !number_ports(draft))
    return false;
  uint32_t *places = place_nodes(draft);
  place_edges(draft, places);
  free(places);
  if (!draft->topology->switches.count)
    return draft_refuse(draft, 0, "the network is empty: it has no switches");
  sort_host_ports(draft->topology);
  return sort_links(draft);
}
