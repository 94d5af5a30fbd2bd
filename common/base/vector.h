// Growable arrays. A zeroed vector is empty. The macros may evaluate the vector more than once.
#pragma once

#include "common/base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define VECTOR(Type)                                                                                         \
  struct {                                                                                                   \
    Type *items;                                                                                             \
    size_t count, capacity;                                                                                  \
  }

typedef VECTOR(uint32_t) Handles;
typedef VECTOR(uint8_t) Bytes;
typedef VECTOR(char *) Texts; // it owns them

static inline void *vector_reserve(void *items, size_t *capacity, size_t wanted, size_t item_size) {
  if (items && wanted <= *capacity)
    return items;
  return grow_array(items, capacity, wanted, item_size);
}

#define RESERVE(vector, wanted)                                                                              \
  ((vector).items =                                                                                          \
       vector_reserve((vector).items, &(vector).capacity, wanted, sizeof(__typeof__(*(vector).items))))

// The item is evaluated first, so computing it may itself use the vector.
#define PUSH(vector, ...)                                                                                    \
  do {                                                                                                       \
    __typeof__(*(vector).items) pushed_item = __VA_ARGS__;                                                   \
    RESERVE(vector, (vector).count + 1);                                                                     \
    (vector).items[(vector).count++] = pushed_item;                                                          \
  } while (0)

// What is appended must not be part of the vector. `more` is a vector or a view.
#define APPEND_ITEMS(vector, source, number)                                                                 \
  ((number) ? (void)(memcpy(RESERVE(vector, (vector).count + (number)) + (vector).count, source,             \
                            (number) * sizeof *(vector).items),                                              \
                     (vector).count += (number))                                                             \
            : (void)0)
#define APPEND(vector, more) APPEND_ITEMS(vector, (more).items, (more).count)

static inline void bytes_append(Bytes *bytes, const void *more, size_t size) {
  APPEND_ITEMS(*bytes, more, size);
}

#define POP(vector) ((vector).items[--(vector).count])
#define LAST(vector) ((vector).items[(vector).count - 1])
#define RELEASE(vector) (free((vector).items), (vector).items = NULL, (vector).count = (vector).capacity = 0)

// The body must not grow the vector.
#define FOR_EACH(item, vector)                                                                               \
  for (__typeof__ (&*(vector).items)(item) = (vector).items;                                                 \
       (vector).count && (item) < (vector).items + (vector).count; (item)++)

static inline void texts_release(Texts *texts) {
  FOR_EACH (text, *texts)
    free(*text);
  RELEASE(*texts);
}

// For a function whose callers fix some arguments, so that each gets a copy compiled for its constants.
#define ALWAYS_INLINE static inline __attribute__((always_inline))

// Asks for the first few cache lines. The processor fetches the rest of a longer run by itself.
ALWAYS_INLINE void prefetch_bytes(const void *start, size_t size) {
  enum { LINE = 64, MOST = 8 * LINE };
  for (size_t at = 0; at < size && at < MOST; at += LINE)
    __builtin_prefetch((const char *)start + at);
}

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

// Binary search. Advances `index` to the first place, up to `end`, at which `is_before` is false. That is an
// expression in `probe`, and is true for all places below some.
#define BISECT(index, end, is_before)                                                                        \
  for (size_t bisected_end = (end), probe; (index) < bisected_end;)                                          \
  (void)(probe = ((index) + bisected_end) / 2, (is_before) ? ((index) = probe + 1) : (bisected_end = probe))

// The sign that qsort wants.
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))
