// The data of the vector kernel that `tune` searches with. A block keeps the routes and loads of 32 cases,
// one in each lane; a case is a scenario in one period. For each destination, a vertex has a row of distances
// and one of amounts, and a link has a bit for each lane in which it is a next hop.
#pragma once

#include "common/load/sampling/lane_graph.h"

enum { CASE_LANES = 32 };

typedef uint32_t CaseSet;

typedef struct {
  _Alignas(64) float lanes[CASE_LANES];
} CaseAmounts;

// What all blocks share. A gauge is something whose fullness counts: a link, or an attachment to a LAN.
typedef struct {
  LaneGraph graph;
  uint32_t link_count, gauge_count, destination_count;
  IndexLists attachments; // by gauge after the links: the links that cross it
  // By destination: the vertices from the nearest to the farthest, and each one's place there. Any order
  // gives the right routes, and a good one saves visits.
  uint32_t *orders, *turns;
} BlockNetwork;

typedef struct {
  CaseSet *down_lanes;                // by link
  uint8_t *lengths;                   // by link, a row
  CaseAmounts *per_amount;            // by gauge: its fullness under an amount of 1
  CaseAmounts *emphasis;              // by gauge: what its fullness is multiplied by in the cost
  CaseAmounts *loads, *earlier_loads; // by gauge; the second is from before the changes

  // By destination, and then by vertex or by link.
  uint8_t *distances;
  CaseAmounts *through; // what enters or passes there
  CaseSet *hops;

  // By lane, from the latest score: the sum of the gauges' costs, and their greatest fullness.
  CaseAmounts costs, peaks;
} CaseBlock;

typedef struct {
  _Alignas(64) uint8_t bytes[64];
} CacheLine;

typedef struct {
  CaseSet *place, earlier;
} SavedHops;

// What has been overwritten since the last change was kept, and the scratch of a search.
typedef struct {
  CacheLine *lines, **line_places;
  size_t line_count, line_capacity;
  VECTOR(SavedHops) hops;

  uint64_t *waiting, *turning; // a bit for each turn; zero between searches
  CaseAmounts *pending;        // by vertex: the difference that it has yet to pass on; likewise
  CaseSet *new_hops;           // by link
  uint64_t steps;              // visits so far, by which work is measured
} BlockScratch;

// Makes room for at least one more row.
void grow_saved_lines(BlockScratch *scratch);

// A gauge costs (fullness * scale * emphasis) to the power 2^squarings, but no less than at `floor`.
typedef struct {
  float scale, floor;
  unsigned squarings;
} CostCurve;

typedef struct {
  // The destinations' distances must be 0 and no others, `through` must hold the demands, and the
  // hops and loads must be zero. It cannot be undone.
  void (*route_anew)(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch);
  // Takes in the graph's new lengths for these links.
  void (*reroute)(const BlockNetwork *network, CaseBlock *block, BlockScratch *scratch, IndexList links);
  void (*score)(const BlockNetwork *network, CaseBlock *block, CostCurve curve);
  // Puts back all that `reroute` has overwritten in any block, but for the loads.
  void (*undo)(BlockScratch *scratch);
} BlockKernel;

extern const BlockKernel PORTABLE_BLOCK_KERNEL;
#ifdef __x86_64__
extern const BlockKernel AVX2_BLOCK_KERNEL, AVX512_BLOCK_KERNEL;
#endif
