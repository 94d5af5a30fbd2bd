// A priority queue of indices: the least key comes first, and of equal keys the greatest index.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

typedef struct {
  double key;
  uint32_t index;
} Queued;

typedef VECTOR(Queued) Queue; // a binary heap

static inline bool comes_before(Queued a, Queued b) {
  return a.key < b.key || (a.key == b.key && a.index > b.index);
}

static inline void queue_push(Queue *queue, Queued item) {
  RESERVE(*queue, queue->count + 1);
  size_t place = queue->count++;
  for (; place && comes_before(item, queue->items[(place - 1) / 2]); place = (place - 1) / 2)
    queue->items[place] = queue->items[(place - 1) / 2];
  queue->items[place] = item;
}

static inline Queued queue_pop(Queue *queue) {
  Queued first = queue->items[0], last = POP(*queue);
  size_t place = 0;
  for (size_t child = 1; child < queue->count; place = child, child = 2 * child + 1) {
    child += child + 1 < queue->count && comes_before(queue->items[child + 1], queue->items[child]);
    if (!comes_before(queue->items[child], last))
      break;
    queue->items[place] = queue->items[child];
  }
  queue->items[place] = last;
  return first;
}
