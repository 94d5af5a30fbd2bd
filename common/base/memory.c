#include "common/base/memory.h"

#include "common/base/footprint.h"
#include "common/base/huge_pages.h"

#include <gmp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static ExhaustionHandler *exhaustion_handler;
static void *exhaustion_context;

void memory_exhausted(void) {
  if (exhaustion_handler)
    exhaustion_handler(exhaustion_context);
  abort();
}

static void *required(void *block) {
  if (!block)
    memory_exhausted();
  return block;
}

static size_t size_in_bytes(size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes))
    memory_exhausted();
  return bytes ? bytes : 1;
}

void *allocate_lines(size_t count, size_t size) {
  enum { LINE = 64 };
  size_t bytes = size_in_bytes(count, size);
  void *block = NULL;
  return memset(with_huge_pages(required(posix_memalign(&block, LINE, bytes) == 0 ? block : NULL), bytes), 0,
                bytes);
}

void *reallocate(void *block, size_t count, size_t size) {
  size_t bytes = size_in_bytes(count, size);
  return with_huge_pages(required(realloc(block, bytes)), bytes);
}

void *allocate(size_t count, size_t size) { return reallocate(NULL, count, size); }

void *allocate_zeroed(size_t count, size_t size) {
  size_t bytes = size_in_bytes(count, size);
  return with_huge_pages(required(calloc(1, bytes)), bytes);
}

// Spare room counts against a limit on memory though it is never touched, so an array that is large beside
// the limit grows by an eighth instead of doubling.
void *grow_array(void *items, size_t *capacity, size_t wanted, size_t size) {
  enum { SHARES_OF_THE_LIMIT = 64 };
  size_t spare = MAX(*capacity / 8, MIN(*capacity, memory_limit() / SHARES_OF_THE_LIMIT / size));
  *capacity = MAX(wanted, *capacity + spare + 8);
  return reallocate(items, *capacity, size);
}

void *copy_array(const void *items, size_t count, size_t size) {
  void *copy = allocate(count, size);
  return count ? memcpy(copy, items, count * size) : copy;
}

char *copy_string(const char *text) { return required(strdup(text)); }

char *format_string_from(const char *format, va_list arguments) {
  char *text;
  if (vasprintf(&text, format, arguments) < 0)
    memory_exhausted();
  return text;
}

char *format_string(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = format_string_from(format, arguments);
  va_end(arguments);
  return text;
}

static void *allocate_for_gmp(size_t size) { return required(malloc(size)); }

static void *reallocate_for_gmp(void *block, size_t old_size, size_t size) {
  (void)old_size;
  return required(realloc(block, size));
}

void memory_on_exhaustion(ExhaustionHandler *handler, void *context) {
  exhaustion_handler = handler;
  exhaustion_context = context;
  mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, NULL);
}

FILE *open_memory_stream(char **text, size_t *size) {
  FILE *stream = open_memstream(text, size);
  if (!stream)
    memory_exhausted();
  return stream;
}

void close_memory_stream(FILE *stream) {
  bool failed = ferror(stream);
  if (fclose(stream) != 0 || failed)
    memory_exhausted();
}
