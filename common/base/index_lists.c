#include "common/base/index_lists.h"

bool rises_below(IndexList list, size_t bound) {
  for (size_t i = 0; i < list.count; i++)
    if (list.items[i] >= bound || (i && list.items[i] <= list.items[i - 1]))
      return false;
  return true;
}

int order_indices(const void *a, const void *b) { return ORDER(*(const uint32_t *)a, *(const uint32_t *)b); }

IndexLists index_lists_new(void) {
  IndexLists lists = {0};
  RESERVE(lists.members, 1);
  end_list(&lists);
  return lists;
}

// A counting sort. The counts lie two places on, so that filling the lists leaves their starts in place.
IndexLists transpose_lists(const IndexLists *lists, size_t member_count) {
  uint32_t *first = allocate_zeroed(member_count + 2, sizeof *first);
  uint32_t *members = allocate(lists->members.count, sizeof *members);
  uint32_t *seen_until = allocate_zeroed(member_count, sizeof *seen_until);
  for (uint32_t i = 0; i + 1 < lists->first.count; i++)
    FOR_EACH (member, index_list(lists, i)) {
      first[*member + 2] += seen_until[*member] <= i;
      seen_until[*member] = i + 1;
    }
  for (size_t i = 0; i < member_count; i++) {
    first[i + 2] += first[i + 1];
    seen_until[i] = 0;
  }
  for (uint32_t i = 0; i + 1 < lists->first.count; i++)
    FOR_EACH (member, index_list(lists, i)) {
      if (seen_until[*member] <= i)
        members[first[*member + 1]++] = i;
      seen_until[*member] = i + 1;
    }
  free(seen_until);
  return (IndexLists){{first, member_count + 1, member_count + 2},
                      {members, first[member_count], lists->members.count}};
}

void index_lists_release(IndexLists *lists) {
  RELEASE(lists->first);
  RELEASE(lists->members);
}

void sort_into_set(Handles *indices) {
  if (!indices->count)
    return;
  qsort(indices->items, indices->count, sizeof *indices->items, order_indices);
  size_t kept = 1;
  FOR_EACH (index, *indices)
    if (*index != indices->items[kept - 1])
      indices->items[kept++] = *index;
  indices->count = kept;
}

Handles pack_lists(const IndexLists *lists, size_t first, size_t count) {
  Handles words = {0};
  for (size_t i = first; i < first + count; i++) {
    PUSH(words, (uint32_t)index_list(lists, (uint32_t)i).count);
    APPEND(words, index_list(lists, (uint32_t)i));
  }
  return words;
}

bool unpack_lists(IndexList words, size_t count, IndexLists *lists) {
  lists->first.count = lists->members.count = 0;
  end_list(lists);
  size_t next = 0;
  for (; next < words.count && words.items[next] < words.count - next; next += 1 + words.items[next]) {
    APPEND_ITEMS(lists->members, words.items + next + 1, words.items[next]);
    end_list(lists);
  }
  return next == words.count && count_lists(lists) == count;
}
