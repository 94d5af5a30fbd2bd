// A port has at most one link out and one link in. Between switches the two may have different neighbours,
// as they do in the paper's Jellyfish files.
#include "master/network/ports.h"

#include "common/base/memo.h"

typedef enum { OUTWARD, INWARD } Direction;

typedef struct {
  Draft *draft;
  Memo claims;     // (switch, port, direction) to the edge that the file puts there
  Memo host_ports; // (switch, host, direction) to the port of a one-way link
  uint32_t *last;  // by node, the last port handed out
} Numbering;

static uint32_t claimant(const Numbering *numbering, uint32_t node, uint32_t port, Direction direction) {
  return memo_find(&numbering->claims, (MemoKey){node, port, direction});
}

static uint32_t far_end(const DraftEdge *edge, uint32_t node) { return edge->ends[edge->ends[0] == node]; }

static bool may_share_port(const Draft *draft, uint32_t a, uint32_t b) {
  return a == b || (!draft->nodes.items[a].is_host && !draft->nodes.items[b].is_host);
}

static bool claim(Numbering *numbering, const DraftEdge *edge, int end) {
  Draft *draft = numbering->draft;
  uint32_t node = edge->ends[end];
  uint32_t port = edge->ports[end];
  for (Direction direction = OUTWARD; direction <= INWARD; direction++) {
    bool is_used = !edge->is_directed || (direction == INWARD) == end;
    uint32_t rival = claimant(numbering, node, port, direction);
    uint32_t neighbour = rival == NO_HANDLE ? NO_HANDLE : far_end(&draft->edges.items[rival], node);
    if (rival != NO_HANDLE && (is_used || !may_share_port(draft, neighbour, edge->ends[!end])))
      return draft_refuse(draft, edge->line, "switch '%s' has two links on port %u, with '%s' and with '%s'",
                          draft_id(draft, node), port, draft_id(draft, neighbour),
                          draft_id(draft, edge->ends[!end]));
    if (is_used)
      memo_store(&numbering->claims, (MemoKey){node, port, direction}, (uint32_t)(edge - draft->edges.items));
  }
  return true;
}

static uint32_t next_free_port(Numbering *numbering, uint32_t node) {
  uint32_t *port = &numbering->last[node];
  do
    ++*port;
  while (claimant(numbering, node, *port, OUTWARD) != NO_HANDLE ||
         claimant(numbering, node, *port, INWARD) != NO_HANDLE);
  return *port;
}

// A host that is linked there and back shares one port, or it would count as two ingresses.
static uint32_t choose_port(Numbering *numbering, const DraftEdge *edge, int end) {
  uint32_t node = edge->ends[end];
  uint32_t neighbour = edge->ends[!end];
  if (!edge->is_directed || !numbering->draft->nodes.items[neighbour].is_host)
    return next_free_port(numbering, node);
  MemoKey same_way = {node, neighbour, (uint32_t)end};
  if (memo_find(&numbering->host_ports, same_way) != NO_HANDLE)
    return next_free_port(numbering, node);
  uint32_t port = memo_find(&numbering->host_ports, (MemoKey){node, neighbour, !end});
  return memo_store(&numbering->host_ports, same_way,
                    port == NO_PORT ? next_free_port(numbering, node) : port);
}

bool number_ports(Draft *draft) {
  Numbering numbering = {draft, .last = allocate_zeroed(draft->nodes.count, sizeof(uint32_t))};
  bool valid = true;
  FOR_EACH (edge, draft->edges)
    for (int end = 0; end < 2 && valid; end++)
      if (edge->ports[end] != NO_PORT && !draft->nodes.items[edge->ends[end]].is_host)
        valid = claim(&numbering, edge, end);
  FOR_EACH (edge, draft->edges)
    for (int end = 0; end < 2 && valid; end++)
      if (edge->ports[end] == NO_PORT)
        edge->ports[end] = choose_port(&numbering, edge, end);
  memo_release(&numbering.claims);
  memo_release(&numbering.host_ports);
  free(numbering.last);
  return valid;
}
