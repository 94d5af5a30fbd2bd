// What every libFuzzer target shares. A target aborts where a promise is broken.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds, const char *promise) {
  if (holds)
    return;
  fprintf(stderr, "broken promise: %s\n", promise);
  abort();
}

// Exactly as large as the input, so that the sanitizer sees a read past its end.
static inline Bytes copy_input(const uint8_t *data, size_t size) {
  return (Bytes){copy_array(data, size, 1), size, size};
}

// For a reader that takes a path.
typedef struct {
  int file;
  char *path;
} StoredInput;

static inline StoredInput store_input(const uint8_t *data, size_t size) {
  int file = memfd_create("input", 0);
  require(file >= 0 && write(file, data, size) == (ssize_t)size, "the input can be stored");
  return (StoredInput){file, format_string("/proc/self/fd/%d", file)};
}

static inline void stored_input_release(StoredInput *input) {
  free(input->path);
  close(input->file);
}

// Clears the error, and returns `accepted`.
static inline bool judged(bool accepted, Error *error) {
  require(accepted == !error->message, "input is accepted, or else refused with a message");
  error_clear(error);
  return accepted;
}
