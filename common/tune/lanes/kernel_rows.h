// Arithmetic on a block's rows, and the state of a search in one. A file of common/base/simd must be included
// first.
#pragma once

#include "common/tune/lanes/block.h"

enum { ROW_LANES = CASE_LANES, MOST_DISTANCE_REGISTERS = CASE_LANES * sizeof(uint32_t) / VECTOR_BYTES };

#include "common/base/simd/rows.h"

// A bit for each turn. A small network's fit one word, which can stay in a register.
typedef struct {
  size_t word_count;
  uint64_t *words, only_word;
} TurnSet;

// A copy, in a local variable, of what the search of one destination reads and counts.
typedef struct {
  LaneGraph graph;
  BlockScratch *scratch;
  const uint32_t *order, *turns;
  uint8_t *lengths, *distances;
  Amounts *through, *pending, *loads;
  CaseSet *hops;
  TurnSet waiting, turning; // the second may have other next hops
  size_t steps;
  CacheLine *next_line, *end_of_lines, **next_place;
} RowSearch;

KERNEL_INLINE void find_room_for_lines(RowSearch *search) {
  BlockScratch *scratch = search->scratch;
  search->next_line = scratch->lines + scratch->line_count;
  search->next_place = scratch->line_places + scratch->line_count;
  search->end_of_lines = scratch->lines + scratch->line_capacity;
}

KERNEL_INLINE void count_saved_lines(const RowSearch *search) {
  search->scratch->line_count = (size_t)(search->next_line - search->scratch->lines);
}

KERNEL_INLINE void save_row(RowSearch *search, void *row, size_t size) {
  size_t count = CASE_LANES * size / sizeof(CacheLine);
  if (__builtin_expect(search->next_line + count > search->end_of_lines, false)) {
    count_saved_lines(search);
    grow_saved_lines(search->scratch);
    find_room_for_lines(search);
  }
  copy_row((Register *)search->next_line, row, size);
  for (size_t i = 0; i < count; i++)
    *search->next_place++ = (CacheLine *)row + i;
  search->next_line += count;
}

KERNEL_INLINE void mark_if(TurnSet *set, uint32_t turn, bool is_wanted) {
  *(set->word_count == 1 ? &set->only_word : &set->words[turn / 64]) |= (uint64_t)is_wanted << turn % 64;
}

KERNEL_INLINE bool take_lowest(uint64_t *word, size_t index, uint32_t *turn) {
  if (!*word)
    return false;
  *turn = (uint32_t)(64 * index) + (uint32_t)__builtin_ctzll(*word);
  *word &= *word - 1;
  return true;
}

// Unmarks the first turn that is marked. Returns false if there is none.
KERNEL_INLINE bool take_first(TurnSet *set, uint32_t *turn) {
  if (set->word_count == 1)
    return take_lowest(&set->only_word, 0, turn);
  for (size_t index = 0; index < set->word_count; index++)
    if (take_lowest(&set->words[index], index, turn))
      return true;
  return false;
}

// The same for the first after `turn`, and round again from the start. That takes more visits as a rule, but
// never more sweeps than there are vertices.
KERNEL_INLINE bool take_next(TurnSet *set, uint32_t *turn) {
  uint64_t later = ~(uint64_t)0 << (*turn + 1) % 64;
  for (size_t index = (*turn + 1) / 64; index < set->word_count; index++, later = ~(uint64_t)0) {
    uint64_t *word = set->word_count == 1 ? &set->only_word : &set->words[index], rest = *word & later;
    if (take_lowest(&rest, index, turn)) {
      *word = (*word & ~later) | rest;
      return true;
    }
  }
  return take_first(set, turn);
}

// The lanes in which the way over a link is as short as `own`. No sum of two distances carries into the next
// lane, so whole words can be added.
KERNEL_INLINE CaseSet lanes_as_short(const Register *own, const Register *head, const Register *length,
                                     size_t size) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER (i, size)
    lanes |= equal_lanes(own[i], head[i] + length[i], size) << i * VECTOR_BYTES / size;
  return (CaseSet)lanes;
}

// Likewise where it is as short or shorter.
KERNEL_INLINE CaseSet lanes_no_longer(const Register *own, const Register *head, const Register *length,
                                      size_t size) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER (i, size)
    lanes |= equal_lanes(least_of(own[i], head[i] + length[i], size), head[i] + length[i], size)
             << i * VECTOR_BYTES / size;
  return (CaseSet)lanes;
}

// The lanes whose amounts, of either sign, are more than what rounding leaves when two differences cancel.
KERNEL_INLINE CaseSet lanes_that_matter(const Amounts *row) {
  LaneSet lanes = 0;
  FOR_EACH_REGISTER (i, sizeof(float))
    lanes |= lanes_above((Floats)((Register)row->parts[i] & fill_word(INT32_MAX, sizeof(float))), 0x1p-31F)
             << i * FLOAT_LANES;
  return (CaseSet)lanes;
}
