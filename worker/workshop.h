// What a worker keeps from one batch to the next: a compiler, for what it has memoised, or an open sweep.
#pragma once

#include "common/wire/batch.h"
#include "common/wire/reply.h"
#include "worker/sweep.h"

typedef struct {
  const SweepKind *sweep_kind; // the only member to set
  void *sweep;
  Compiler *compiler;
  bool has_failed; // a compiler stays failed
  uint64_t resident_when_new;
  const Job *jobs; // of the current batch; NULL in a sweep
} Workshop;

// Gets ready for the batch, and makes an empty reply with room for its answers. Both live in the arena.
bool workshop_prepare(Workshop *workshop, const Batch *batch, Arena *arena, Reply *reply, Error *error);

// Adds the batch's next answer to the reply, or else its failure.
void workshop_answer(Workshop *workshop, const Batch *batch, Arena *arena, Reply *reply);

// Those that the answers belong to; NULL in a sweep.
const Diagrams *workshop_diagrams(const Workshop *workshop);

// Drops the compiler if it has failed or grown large. Call it between batches.
void workshop_tidy(Workshop *workshop, uint64_t resident, uint64_t max_memory);

void workshop_release(Workshop *workshop);
