// Puts the directions of a candidate into the network's draft, as edges on ports of their own.
#pragma once

#include "master/input/draft/assembly.h"

typedef struct {
  Assembly *assembly;
  uint32_t next_port; // above all of the network's
} CandidateEdges;

CandidateEdges candidate_edges_of(Assembly *assembly);

// Those that follow belong to it. It takes the name over.
void begin_candidate(CandidateEdges *edges, char *name, const char *origin, Rational price);

// Returns the edge from the first switch, which that from the second follows. They have no values.
uint32_t add_candidate_cable(CandidateEdges *edges, SwitchIndex a, SwitchIndex b);

// Returns an edge that has the link's values.
uint32_t add_upgraded_copy(CandidateEdges *edges, LinkIndex link, bool sets_groups);

// Gives an edge all values of a link, but for its bundle.
void copy_link_values(Assembly *assembly, LinkIndex link, uint32_t edge);

// Once the topology is assembled: moves the candidates' links from it into the network's book.
void set_candidates_apart(NetworkInput *network);
