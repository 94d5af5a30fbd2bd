// A topology as the vector kernels see it. A vertex is a switch. A drained switch is two: its own number
// receives, and a later one sends.
#pragma once

#include "common/base/simd/simd.h"
#include "common/network/graph.h"

typedef struct {
  uint32_t first, end;
} IndexRange;

// A length is kept as a word that is filled with copies of it, so one instruction spreads it at any size.
typedef struct {
  uint32_t vertex_count;
  size_t distance_size;           // in bytes: 2, 4 or 8
  uint64_t infinity, down_length; // the second is above the first, and their sum is still positive
  bool takes_one_link;
  IndexRange *links_out, *arrivals_in; // by vertex
  uint32_t *tails, *heads;             // by link
  uint64_t *lengths;                   // by link, in the scenario at hand
  Arrival *arrivals;                   // from vertices
  uint32_t *senders;                   // by switch
} LaneGraph;

// With distances of so many bytes, two bits of which stay spare. The caller fills in the lengths.
LaneGraph lane_graph_new(const RoutingGraph *graph, size_t distance_size, bool takes_one_link);
void lane_graph_release(LaneGraph *lanes);
