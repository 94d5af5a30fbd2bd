// A binary heap of switches, nearest to a destination first.
#pragma once

#include "common/base/limbs.h"
#include "common/network/topology.h"

// It borrows its arrays. Keep it in a local variable, so that the compiler sees its width.
typedef struct {
  SwitchIndex *heap;  // from 1
  uint32_t *position; // by switch; 0 while it is not queued
  const Limb *distances;
  size_t width;
  uint32_t count;
} SwitchQueue;

BY_WIDTH bool queue_precedes(const SwitchQueue *queue, SwitchIndex a, SwitchIndex b) {
  return limbs_less(queue->distances + a * queue->width, queue->distances + b * queue->width, queue->width);
}

BY_WIDTH void queue_place(SwitchQueue *queue, uint32_t position, SwitchIndex at) {
  queue->heap[position] = at;
  queue->position[at] = position;
}

// Adds a switch, or moves it forward if its distance has changed.
BY_WIDTH void queue_offer(SwitchQueue *queue, SwitchIndex at) {
  uint32_t hole = queue->position[at] ? queue->position[at] : ++queue->count;
  for (; hole > 1 && queue_precedes(queue, at, queue->heap[hole / 2]); hole /= 2)
    queue_place(queue, hole, queue->heap[hole / 2]);
  queue_place(queue, hole, at);
}

BY_WIDTH SwitchIndex queue_pop(SwitchQueue *queue) {
  SwitchIndex first = queue->heap[1];
  SwitchIndex moved = queue->heap[queue->count--];
  uint32_t hole = 1;
  for (uint32_t child; (child = 2 * hole) <= queue->count; hole = child) {
    // Just past the end lies `moved`, which is harmless to compare.
    child += queue_precedes(queue, queue->heap[child + 1], queue->heap[child]);
    if (!queue_precedes(queue, queue->heap[child], moved))
      break;
    queue_place(queue, hole, queue->heap[child]);
  }
  queue_place(queue, hole, moved);
  queue->position[first] = 0;
  return first;
}
