#include "common/base/arena.h"

#include "common/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CHUNK = 1 << 12, LARGEST_CHUNK = 1 << 24 };

struct ArenaChunk {
  struct ArenaChunk *previous;
};

void arena_grow(Arena *arena, size_t size) {
  size_t room = size + SMALLEST_CHUNK + (arena->total < LARGEST_CHUNK ? arena->total : LARGEST_CHUNK);
  struct ArenaChunk *chunk = allocate(1, sizeof *chunk + room);
  chunk->previous = arena->chunks;
  *arena = (Arena){chunk, (char *)(chunk + 1), room, arena->total + room};
}

void arena_release(Arena *arena) {
  while (arena->chunks) {
    struct ArenaChunk *previous = arena->chunks->previous;
    free(arena->chunks);
    arena->chunks = previous;
  }
  *arena = (Arena){0};
}

char *arena_copy_text(Arena *arena, const char *text, size_t length) {
  char *copy = memcpy(arena_allocate(arena, length + 1), text, length);
  copy[length] = '\0';
  return copy;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
  void *copy = arena_allocate(arena, size);
  return size ? memcpy(copy, bytes, size) : copy;
}
