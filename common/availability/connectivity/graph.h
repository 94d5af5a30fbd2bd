// The network as connectivity sees it: an undirected graph whose elements, the vertices and the edges, are
// down if any of their risks is. A vertex has its switch's number. An anycast set becomes one more vertex,
// joined to each of its switches by an edge that cannot fail. So does an external destination, whose edges
// are its exits.
#pragma once

#include "common/availability/question.h"
#include "common/network/risks.h"

typedef struct {
  uint32_t ends[2];
} Edge;

typedef struct {
  uint32_t vertex, edge;
} Neighbour;

typedef struct {
  double down, up; // the probability and its complement, each rounded from the exact value
  uint32_t uses;   // how many elements have this risk
} RiskChances;

typedef struct {
  uint32_t vertex_count;
  bool *is_terminal; // by vertex: it is an end of some pair
  VECTOR(Edge) edges;
  uint32_t *first_neighbour;
  Neighbour *neighbours;
  IndexLists risks;            // by element, vertices first. An edge's list leaves out the risks of its ends
  VECTOR(RiskChances) chances; // by risk
} RiskGraph;

// Whether every link has a way back that fails with it, an anycast set is the only target, and
// every bundle needs only one member, so that its members are parallel edges.
bool is_undirected(const AvailabilityQuestion *question);

// Whether each drained switch is an end of every pair or of none. No path passes its own end, so the first
// kind is like any other switch, and the second is as if it had no links.
bool can_leave_out_drained(const AvailabilityQuestion *question);

// Leaves out the edges and risks that are on no simple path between two terminals.
RiskGraph graph_of(const AvailabilityQuestion *question);
void graph_release(RiskGraph *graph);

static inline uint32_t target_vertex(const RiskGraph *graph, const Target *target) {
  return is_anycast(target) ? graph->vertex_count - 1 : target->switches.items[0];
}

static inline uint32_t element_count(const RiskGraph *graph) {
  return graph->vertex_count + (uint32_t)graph->edges.count;
}

static inline IndexList vertex_risks(const RiskGraph *graph, uint32_t vertex) {
  return index_list(&graph->risks, vertex);
}

static inline IndexList edge_risks(const RiskGraph *graph, uint32_t edge) {
  return index_list(&graph->risks, graph->vertex_count + edge);
}

typedef struct {
  const Neighbour *items;
  size_t count;
} Neighbours;

static inline Neighbours neighbours_of(const RiskGraph *graph, uint32_t vertex) {
  const uint32_t *first = graph->first_neighbour;
  return (Neighbours){graph->neighbours + first[vertex], first[vertex + 1] - first[vertex]};
}

// The probability that either of the two vertices is down. They may be the same.
double failure_of_ends(const RiskGraph *graph, Edge edge);

static inline bool is_relevant(const RiskGraph *graph, uint32_t vertex) {
  return graph->is_terminal[vertex] || neighbours_of(graph, vertex).count;
}
