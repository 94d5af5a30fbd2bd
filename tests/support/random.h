// The seeds of a property test.
#pragma once

#include "common/base/random.h"

#include <stdlib.h>

typedef struct {
  uint64_t first, end;
} Seeds;

// A property test tries `usual` seeds from 0. $PNK_SEEDS and $PNK_FIRST_SEED choose others.
static inline Seeds seeds_to_try(uint64_t usual) {
  const char *first_text = getenv("PNK_FIRST_SEED");
  const char *count_text = getenv("PNK_SEEDS");
  uint64_t first = first_text ? strtoull(first_text, NULL, 10) : 0;
  return (Seeds){first, first + (count_text ? strtoull(count_text, NULL, 10) : usual)};
}
