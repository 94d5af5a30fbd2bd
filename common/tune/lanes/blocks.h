// Makes blocks, and fills their lanes with cases.
#pragma once

#include "common/load/sampling/traffic.h"
#include "common/load/scenarios.h"
#include "common/tune/lanes/block.h"

// Amounts are shares of the total volume, and fullness is in multiples of `unit`.
typedef struct {
  BlockNetwork network;
  BlockScratch scratch;
  const BlockKernel *kernel;
  VolumeShares shares;
  Scenarios scenarios;
  RoutingGraph *graph;
  LinkState *state;
  Handles first_demands; // by destination
  Handles gauges;        // by link of the cabling
  float *per_amount;     // likewise: its fullness if it alone carried all, which is at most 1
  uint32_t *first_orders;
  double unit;
} BlockMaker;

// The caller fills in the lengths of the network's graph. It borrows the question.
BlockMaker block_maker_new(const LoadQuestion *question, size_t distance_size, SimdKind simd);
void block_maker_release(BlockMaker *maker);

size_t bytes_of_block(const BlockNetwork *network);
CaseBlock block_new(const BlockNetwork *network);
void block_release(CaseBlock *block);

// Cases are numbered by period, and then by scenario. So the first is the intact network.
uint32_t count_cases(const BlockMaker *maker);

// For such numbers.
bool has_too_many_cases(const LoadQuestion *question);

// Routes from 1 to CASE_LANES cases, with no emphasis. Lanes that are left over have no traffic.
void fill_block(BlockMaker *maker, CaseBlock *block, IndexList cases);

// Orders the vertices by their distances in the block's first lane.
void order_vertices(BlockNetwork *network, const CaseBlock *block);

// The order decides how floats are rounded, so each search starts from one that no earlier search has
// touched. The first finds it, in a block that it overwrites, and the second goes back to it.
void find_first_order(BlockMaker *maker, CaseBlock *block);
void reset_order(BlockMaker *maker);
