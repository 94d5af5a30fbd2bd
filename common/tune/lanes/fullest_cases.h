// Two ways to choose the cases that the search watches. Each lists the first case and then the fullest, up to
// `most` in all.
#pragma once

#include "common/base/budget.h"
#include "common/tune/lanes/blocks.h"

// Routes every case in the block. False if the budget has cut that short.
bool find_fullest_cases(BlockMaker *maker, CaseBlock *block, size_t most, const Budget *budget,
                        Handles *fullest);

// Asks `load` what fills each link, in the question as the present metrics leave it. That is quicker in a
// large network, where a failure changes little.
void find_causes_of_peaks(BlockMaker *maker, const LoadQuestion *changed, size_t most, Handles *fullest);
