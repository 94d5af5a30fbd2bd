#include "common/tune/lanes/fullest_cases.h"

#include "common/base/heap.h"
#include "common/base/memo.h"
#include "common/load/load.h"

#include <sys/param.h>

typedef struct {
  uint32_t number;
  float peak;
} RankedCase;

static bool emptiest_first(const void *a, const void *b, void *context) {
  (void)context;
  return ((const RankedCase *)a)->peak < ((const RankedCase *)b)->peak;
}

bool find_fullest_cases(BlockMaker *maker, CaseBlock *block, size_t most, const Budget *budget,
                        Handles *fullest) {
  VECTOR(RankedCase) kept = {0};
  uint32_t first = 0, total = count_cases(maker);
  for (; first < total && !(first && poll_budget(budget)); first += CASE_LANES) {
    uint32_t cases[CASE_LANES], count = MIN(CASE_LANES, total - first);
    for (uint32_t lane = 0; lane < CASE_LANES; lane++)
      cases[lane] = first + lane;
    fill_block(maker, block, (IndexList){cases, count});
    if (!first)
      order_vertices(&maker->network, block);
    maker->kernel->score(&maker->network, block, (CostCurve){0});
    for (uint32_t lane = !first; lane < count; lane++) {
      HEAP_PUSH(kept, emptiest_first, {cases[lane], block->peaks.lanes[lane]});
      if (kept.count == most)
        HEAP_DROP_FIRST(kept, emptiest_first);
    }
  }
  *RESERVE(*fullest, most) = 0;
  for (fullest->count = 1 + kept.count; kept.count; HEAP_DROP_FIRST(kept, emptiest_first))
    fullest->items[kept.count] = kept.items[0].number;
  RELEASE(kept);
  return first >= total;
}

void find_causes_of_peaks(BlockMaker *maker, const LoadQuestion *changed, size_t most, Handles *fullest) {
  LoadAnswer answer;
  answer_load(changed, &IN_PROCESS, &answer, &(Error){0});
  maker->scratch.steps += estimate_load_steps(changed);
  Memo listed = {0};
  memo_mark(&listed, 0, 0);
  fullest->count = 0;
  PUSH(*fullest, 0);
  for (const LinkLoad *link = answer.links; link < answer.links + answer.link_count && fullest->count < most;
       link++) {
    uint64_t number =
        link->period * maker->scenarios.count + number_of_scenario(&maker->scenarios, link->cause);
    if (memo_mark(&listed, 0, number))
      PUSH(*fullest, (uint32_t)number);
  }
  memo_release(&listed);
  load_answer_release(&answer);
}
