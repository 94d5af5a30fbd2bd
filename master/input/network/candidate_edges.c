#include "master/input/network/candidate_edges.h"

#include "common/network/lans.h"

#include <string.h>

CandidateEdges candidate_edges_of(Assembly *assembly) {
  return (CandidateEdges){assembly, first_crossing_port(assembly->topology)};
}

void begin_candidate(CandidateEdges *edges, char *name, const char *origin, Rational price) {
  Assembly *assembly = edges->assembly;
  PUSH(assembly->network->candidates.candidates,
       {arena_copy_text(&assembly->topology->names, name, strlen(name)), origin, price, false});
  free(name);
}

static uint32_t add_edge(CandidateEdges *edges, CandidateLink link, SwitchIndex to, uint32_t to_port) {
  Assembly *assembly = edges->assembly;
  CandidateBook *book = &assembly->network->candidates;
  const uint32_t *nodes = assembly->switch_nodes.items;
  link.candidate = (uint32_t)book->candidates.count - 1;
  PUSH(book->links, link);
  PUSH(assembly->draft->edges, {{nodes[link.from], nodes[to]}, {link.port, to_port}, .is_directed = true});
  return (uint32_t)assembly->draft->edges.count - 1;
}

uint32_t add_candidate_cable(CandidateEdges *edges, SwitchIndex a, SwitchIndex b) {
  uint32_t port = edges->next_port++;
  uint32_t edge = add_edge(edges, (CandidateLink){.from = a, port, NO_HANDLE, true}, b, port);
  add_edge(edges, (CandidateLink){.from = b, port, NO_HANDLE, true}, a, port);
  return edge;
}

void copy_link_values(Assembly *assembly, LinkIndex link, uint32_t edge) {
  FOR_EACH (attribute, assembly->draft->attributes)
    if ((*attribute)->owner == OWNER_EDGE && *attribute != assembly->cast[OWNER_EDGE][ROLE_BUNDLE])
      draft_assign(*attribute, edge, edge_value(assembly, *attribute, assembly->origins.items[link]));
}

uint32_t add_upgraded_copy(CandidateEdges *edges, LinkIndex link, bool sets_groups) {
  const Topology *topology = edges->assembly->topology;
  uint32_t port = edges->next_port++;
  CandidateLink copy = {
      .from = topology_link_source(topology, link), port, topology->links.items[link].from_port, sets_groups};
  uint32_t edge = add_edge(edges, copy, topology->links.items[link].to, port);
  copy_link_values(edges->assembly, link, edge);
  return edge;
}

void set_candidates_apart(NetworkInput *network) {
  Topology *cabling = network->topology;
  CandidateBook *book = &network->candidates;
  Handles taken = {0};
  FOR_EACH (listed, book->links) {
    LinkIndex link = topology_link_at(cabling, listed->from, listed->port);
    listed->link = cabling->links.items[link];
    listed->length = item_or_none(cabling->lengths, link);
    listed->capacity = item_or_none(cabling->capacities, link);
    listed->bundle = item_or_none(cabling->link_bundles, link);
    SrlgMembers own = listed->sets_groups ? srlgs_of_member(&cabling->link_srlgs, link) : (SrlgMembers){0};
    FOR_EACH (membership, own)
      PUSH(book->groups, {(uint32_t)taken.count, membership->srlg});
    PUSH(taken, link);
  }
  if (taken.count)
    remove_cables(cabling, view_list(taken));
  RELEASE(taken);
}
