// Seeded random numbers (SplitMix64), the same on every machine.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
  uint64_t state; // the seed, at first
} Random;

static inline uint32_t random_below(Random *random, uint32_t bound) {
  uint64_t bits = random->state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return (uint32_t)((bits ^ bits >> 31) % bound);
}

static inline bool one_in(Random *random, uint32_t odds) { return random_below(random, odds) == 0; }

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
