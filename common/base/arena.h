// Bump allocation for things that die together. A zeroed arena is empty; blocks never move.
#pragma once

#include <stddef.h>

typedef struct {
  struct ArenaChunk *chunks;
  char *next;
  size_t room, total;
} Arena;

void arena_grow(Arena *arena, size_t size);
void arena_release(Arena *arena);

// Aligned to 8 bytes, and not zeroed.
static inline void *arena_allocate(Arena *arena, size_t size) {
  size = (size + 7) & ~(size_t)7;
  if (size >= arena->room)
    arena_grow(arena, size);
  void *block = arena->next;
  arena->next += size;
  arena->room -= size;
  return block;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size);

// Adds a terminating NUL.
char *arena_copy_text(Arena *arena, const char *text, size_t length);
