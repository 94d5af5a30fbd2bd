// A sweep is many independent analyses of one network. Each is a task that one rank runs whole, loop
// and all. What a task does is the master's business; `main` passes it in as a SweepKind.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

typedef struct {
  // Validates and decodes the description. Returns NULL on error.
  void *(*open)(const uint8_t *description, size_t size, Error *error);
  // Returns text that the caller frees, or NULL on error. Adds the number of arms it compiled to `jobs`.
  char *(*run)(void *state, size_t task, uint64_t *jobs, Error *error);
  void (*close)(void *state);
} SweepKind;
