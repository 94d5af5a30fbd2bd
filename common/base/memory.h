// Allocation that never returns NULL. When memory runs out, a handler ends the process.
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *allocate_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
// Zeroed, and at the start of a cache line.
void *allocate_lines(size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
// Reallocates for at least `wanted` items, with room to spare, and updates the capacity.
void *grow_array(void *items, size_t *capacity, size_t wanted, size_t size) __attribute__((returns_nonnull));
void *copy_array(const void *items, size_t count, size_t size) __attribute__((returns_nonnull));

char *copy_string(const char *text);
char *format_string(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *format_string_from(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

// A stream that writes to memory. After close_memory_stream(), `text` holds `size` bytes and a NUL, for the
// caller to free.
FILE *open_memory_stream(char **text, size_t *size) __attribute__((returns_nonnull));
void close_memory_stream(FILE *stream);

// The handler must not return. It is process-wide because GMP's allocation hooks, which this also
// installs, take no context. With no handler, the process aborts.
typedef void ExhaustionHandler(void *context);
void memory_on_exhaustion(ExhaustionHandler *handler, void *context);
_Noreturn void memory_exhausted(void);
