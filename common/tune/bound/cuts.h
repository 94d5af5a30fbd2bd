// Rounds prices to a cut. The tightest limit is mostly a cut, and prices come near one only slowly.
#pragma once

#include "common/tune/bound/prices.h"

// Of the sets of switches that are within some price of one of the dearest links, finds the one whose way in
// is fullest, and gives the links into it a price of 1. `has_path` is by demand.
void find_tight_cut(PricedNetwork *network, const uint32_t *prices, const bool *has_path, uint32_t *cut);
