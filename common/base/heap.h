// A binary heap, in a vector or any other array. All of it is inlined, and so compiled for each order.
//
//   HEAP_PUSH(queue, likeliest_first, candidate);
//   Candidate next = queue.items[0];
//   HEAP_DROP_FIRST(queue, likeliest_first);
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>
#include <string.h>

typedef struct {
  size_t item_size;
  bool (*precedes)(const void *a, const void *b, void *context);
  void (*on_placed)(const void *item, size_t place, void *context); // optional: for items that move up later
  void *context;
} HeapOrder;

ALWAYS_INLINE void heap_put(HeapOrder order, char *items, size_t place, const void *item) {
  memcpy(items + place * order.item_size, item, order.item_size);
  if (order.on_placed)
    order.on_placed(item, place, order.context);
}

// Puts the item at `hole` or above it. The hole is a new last place, or the one that the item had.
ALWAYS_INLINE void heap_raise(HeapOrder order, char *items, size_t hole, const void *item) {
  for (; hole && order.precedes(item, items + (hole - 1) / 2 * order.item_size, order.context);
       hole = (hole - 1) / 2)
    heap_put(order, items, hole, items + (hole - 1) / 2 * order.item_size);
  heap_put(order, items, hole, item);
}

// Removes the first item, after which `count` are left.
ALWAYS_INLINE void heap_drop_first(HeapOrder order, char *items, size_t count) {
  size_t size = order.item_size, hole = 0;
  const char *last = items + count * size;
  for (size_t child; (child = 2 * hole + 1) < count; hole = child) {
    // The second child may be `last` itself, which is harmless to compare, and spares a branch.
    child += order.precedes(items + (child + 1) * size, items + child * size, order.context);
    if (!order.precedes(items + child * size, last, order.context))
      break;
    heap_put(order, items, hole, items + child * size);
  }
  if (count)
    heap_put(order, items, hole, last);
}

#define HEAP_ORDER(heap, function) ((HeapOrder){sizeof *(heap).items, .precedes = (function)})

#define HEAP_PUSH(heap, precedes, ...)                                                                       \
  do {                                                                                                       \
    __typeof__(*(heap).items) raised_item = __VA_ARGS__;                                                     \
    RESERVE(heap, (heap).count + 1);                                                                         \
    heap_raise(HEAP_ORDER(heap, precedes), (char *)(heap).items, (heap).count++, &raised_item);              \
  } while (0)

#define HEAP_DROP_FIRST(heap, precedes)                                                                      \
  heap_drop_first(HEAP_ORDER(heap, precedes), (char *)(heap).items, --(heap).count)
