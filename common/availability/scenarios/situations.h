// What the search on fixed routes has found, for each situation that a packet has been in. It is looked up
// many times for each that is added, so an entry holds its key and its result in one block.
#pragma once

#include "common/availability/scenarios/loop_exits.h"

// What is known of a risk: its index, shifted over these bits, so that facts sort by risk.
typedef uint32_t Fact;
enum { FACT_IS_DOWN = 1, FACT_MATTERS = 2, FACT_BITS = 2 };

// A packet's position, the depth that is left, and the facts that matter there.
typedef struct {
  LossRange range;
  Amount flow; // while blames are found: the weighted probability of getting here
  Length remaining;
  PacketState state;
  uint32_t depth, fact_count;
  bool is_listed;
  uint64_t looked_at[]; // a bit for each risk that is asked about here or later; then the facts
} Situation;

// Set `word_count`, and zero the rest.
typedef struct {
  size_t word_count; // of `looked_at`
  struct SituationSlot *slots;
  size_t slot_count, count;
  Arena arena;
} Situations;

// Of the facts, which rise, only those marked FACT_MATTERS count. A new situation has only its key filled in.
Situation *find_situation(Situations *situations, PacketPosition position, uint32_t depth, const Fact *facts,
                          size_t fact_count, bool *is_new);

static inline const Fact *facts_of(const Situations *situations, const Situation *situation) {
  return (const Fact *)(situation->looked_at + situations->word_count);
}

static inline bool looks_at(const Situation *situation, RiskIndex risk) {
  return situation->looked_at[risk / 64] >> risk % 64 & 1;
}

size_t situations_bytes(const Situations *situations);
void situations_release(Situations *situations);
