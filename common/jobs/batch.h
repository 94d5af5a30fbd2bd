// What the master sends a worker: ranges of jobs of one kind.
#pragma once

#include "common/base/arena.h"
#include "common/jobs/job_kind.h"

// After this long, a worker starts no further part of a batch, and hands the rest back. That bounds the harm
// when jobs turn out far longer than those by which the batch was sized.
#define LONGEST_BATCH_SECONDS 0.25

typedef struct {
  uint32_t kind;      // its position in the table
  uint32_t part_size; // the most jobs for one call of the kind's `run`
  bool is_cached, may_stop;
  bool is_watched; // a rank has died of these jobs, so the worker says when it begins each
  uint64_t max_memory;
  size_t count; // of ranges, at least 1
  JobRange *ranges;
  Bytes *descriptions; // by range, from the kind's `encode_jobs`
} Batch;

// Appends to `out`.
void encode_batch(const Batch *batch, Bytes *out);

// The batch lives in the arena.
bool decode_batch(const Bytes *bytes, Arena *arena, Batch *batch, Error *error);
