// The data of the vector kernel. Destinations are routed in blocks of 64, one in each lane: a vertex has a
// row of 64 distances and one of 64 amounts, and a link has a bit for each lane in which it is a next hop.
#pragma once

#include "common/load/sampling/lane_graph.h"
#include "common/load/sampling/traffic.h"

enum { BLOCK_LANES = 64 };

typedef struct {
  _Alignas(64) float lanes[BLOCK_LANES];
} LaneAmounts;

// Destinations that are near each other, so that most vertices have a like place in all their routes.
typedef struct {
  Handles targets;      // by lane
  uint8_t *distances;   // by vertex, a row; those of the intact network between scenarios
  uint32_t *order;      // the vertices, farthest first
  uint32_t *turns;      // by vertex: its place there
  uint32_t sweep_count; // of those that found the distances
  Handles sources;      // the switches that send to some lane
  LaneAmounts *demands; // by period, and then by source
} DestinationBlock;

typedef struct {
  LaneSet lanes;
  uint32_t turn, link; // the first is that of the link's head
} LaneHop;

// Its arrays are left as they were found, which is zeroed where that matters.
typedef struct {
  // For the repair of distances. An orphan is a vertex whose row has changed.
  uint32_t *queue; // a ring with a place for each vertex, and one more
  bool *is_queued, *is_orphan;
  Handles orphans;
  uint32_t repairs_given_up; // in a row
  uint8_t *saved_rows;       // by position among the orphans, or else a scenario's own rows

  // For the traffic, by turn.
  LaneAmounts *pending;
  bool *is_waiting;
  IndexRange *hops_of; // `end` is 0 until they have been listed
  LaneHop *hops, *live_hops;
} LaneScratch;

// One block in one scenario.
typedef struct {
  const LaneGraph *graph;
  const DestinationBlock *block;
  LaneScratch *scratch;
  IndexList down_links;
  IndexList stranding; // as in DownParts
  LaneSet stranded_lanes;
  size_t period_count, load_count;
  SampleLoads loads;
} BlockTask;

// The same source, compiled for one kind of vector register. All give the same bits.
typedef struct {
  // The block's distances must be 0 at its destinations, and infinite elsewhere. Returns its sweep_count.
  uint32_t (*find_distances)(const BlockTask *task);
  // Adds to the loads.
  void (*route)(const BlockTask *task);
} LaneKernel;

extern const LaneKernel PORTABLE_KERNEL;
#ifdef __x86_64__
extern const LaneKernel AVX2_KERNEL, AVX512_KERNEL;
#endif
