// Lists of indices, and many such lists end to end.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

// It borrows its items. FOR_EACH walks one.
typedef struct {
  const uint32_t *items;
  size_t count;
} IndexList;

static inline IndexList view_list(Handles handles) { return (IndexList){handles.items, handles.count}; }

static inline bool is_same_list(IndexList a, IndexList b) {
  return a.count == b.count && (!a.count || !memcmp(a.items, b.items, a.count * sizeof *a.items));
}

// For a list that rises.
static inline bool list_has(IndexList list, uint32_t wanted) {
  size_t place = 0;
  BISECT(place, list.count, list.items[probe] < wanted);
  return place < list.count && list.items[place] == wanted;
}

// Whether the list rises strictly, and stays below the bound.
bool rises_below(IndexList list, size_t bound);

// For qsort.
int order_indices(const void *a, const void *b);

// Makes a list rise, with each index once.
void sort_into_set(Handles *indices);

// List i is [first[i], first[i+1]) of `members`.
typedef struct {
  Handles first, members;
} IndexLists;

static inline IndexList index_list(const IndexLists *lists, uint32_t i) {
  const uint32_t *first = lists->first.items;
  return (IndexList){lists->members.items + first[i], first[i + 1] - first[i]};
}

// Zeroed lists count as none.
static inline size_t count_lists(const IndexLists *lists) {
  return lists->first.count ? lists->first.count - 1 : 0;
}

// With no list yet. Push members, and end each list with end_list().
IndexLists index_lists_new(void);
static inline void end_list(IndexLists *lists) { PUSH(lists->first, (uint32_t)lists->members.count); }

// Swaps lists and members, which are below `member_count`. The new lists rise, and repeat nothing.
IndexLists transpose_lists(const IndexLists *lists, size_t member_count);

void index_lists_release(IndexLists *lists);

// Union-find over indices: `parents` starts as the identity.
static inline uint32_t find_root(uint32_t *parents, uint32_t index) {
  while (parents[index] != index)
    index = parents[index] = parents[parents[index]];
  return index;
}

// For a message: some of the lists, each after its length. The caller releases the words.
Handles pack_lists(const IndexLists *lists, size_t first, size_t count);

// Replaces the lists. False unless the words hold just so many.
bool unpack_lists(IndexList words, size_t count, IndexLists *lists);
