// Open addressing with linear probing, at most half full.
#include "common/availability/scenarios/situations.h"

#include <string.h>

typedef struct SituationSlot {
  uint64_t hash;
  Situation *situation; // NULL in a free slot
} SituationSlot;

// The multiplier is 2^64 over the golden ratio.
static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
  return hash ^ hash >> 32;
}

static void grow(Situations *situations) {
  size_t count = situations->slot_count ? 2 * situations->slot_count : 256;
  SituationSlot *slots = allocate_zeroed(count, sizeof *slots);
  for (const SituationSlot *old = situations->slots; situations->count && old < situations->slots + count / 2;
       old++) {
    if (!old->situation)
      continue;
    size_t i = old->hash & (count - 1);
    while (slots[i].situation)
      i = (i + 1) & (count - 1);
    slots[i] = *old;
  }
  free(situations->slots);
  situations->slots = slots;
  situations->slot_count = count;
}

// `kept` has as many facts as matter among the others.
static bool are_the_same(const Fact *kept, const Fact *facts, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (facts[i] & FACT_MATTERS && facts[i] != *kept++)
      return false;
  return true;
}

static Situation *add_situation(Situations *situations, const Situation *key, const Fact *facts,
                                size_t count) {
  size_t words = situations->word_count, unit = _Alignof(Situation);
  size_t size = sizeof *key + words * sizeof(uint64_t) + key->fact_count * sizeof(Fact);
  char *block = arena_allocate(&situations->arena, size + unit - sizeof(uint64_t));
  Situation *situation = (Situation *)(block + (uintptr_t)block % unit);
  *situation = *key;
  memset(situation->looked_at, 0, words * sizeof(uint64_t));
  Fact *kept = (Fact *)(situation->looked_at + words);
  for (size_t i = 0; i < count; i++)
    if (facts[i] & FACT_MATTERS)
      *kept++ = facts[i];
  situations->count++;
  return situation;
}

Situation *find_situation(Situations *situations, PacketPosition position, uint32_t depth, const Fact *facts,
                          size_t fact_count, bool *is_new) {
  if (2 * situations->count >= situations->slot_count)
    grow(situations);
  uint64_t hash = mix(mix(0, (uint64_t)position.remaining), (uint64_t)position.state << 32 | depth);
  uint32_t count = 0;
  for (size_t i = 0; i < fact_count; i++)
    if (facts[i] & FACT_MATTERS) {
      hash = mix(hash, facts[i]);
      count++;
    }
  hash = mix(hash, count);
  size_t mask = situations->slot_count - 1;
  for (size_t i = hash & mask;; i = (i + 1) & mask) {
    SituationSlot *slot = &situations->slots[i];
    Situation *known = slot->situation;
    *is_new = !known;
    if (!known) {
      Situation key = {
          .remaining = position.remaining, .state = position.state, .depth = depth, .fact_count = count};
      *slot = (SituationSlot){hash, add_situation(situations, &key, facts, fact_count)};
      return slot->situation;
    }
    if (slot->hash == hash && known->state == position.state && known->depth == depth &&
        known->remaining == position.remaining && known->fact_count == count &&
        are_the_same(facts_of(situations, known), facts, fact_count))
      return known;
  }
}

size_t situations_bytes(const Situations *situations) {
  return situations->arena.total + situations->slot_count * sizeof(SituationSlot);
}

void situations_release(Situations *situations) {
  free(situations->slots);
  arena_release(&situations->arena);
}
