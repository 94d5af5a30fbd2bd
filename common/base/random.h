// Seeded random numbers (SplitMix64), the same on every machine.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint64_t state; // the seed, at first
} Random;

static inline uint64_t random_bits(Random *random) {
  uint64_t bits = random->state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

static inline uint32_t random_below(Random *random, uint32_t bound) {
  return (uint32_t)(random_bits(random) % bound);
}

static inline bool one_in(Random *random, uint32_t odds) { return random_below(random, odds) == 0; }
