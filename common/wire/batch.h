// What the master sends a worker: consecutive jobs, or consecutive tasks of a sweep.
#pragma once

#include "common/compile/compiler.h"
#include "common/wire/encoder.h"
#include "common/wire/field_order.h"

enum { LARGEST_BATCH = 1 << 14 };

// After this long, a worker starts no further job of a batch, and hands the rest back.
#define LONGEST_BATCH_SECONDS 0.25

typedef struct {
  uint64_t first;
  uint32_t count; // 1 to LARGEST_BATCH
  uint64_t max_memory;
} BatchHeader;

// What a worker needs to build a compiler like the master's.
typedef struct {
  const Programs *programs;
  const Diagrams *diagrams;
  Precision precision;
} JobTables;

// Both append to `out`. A sweep's description is NULL where the worker has it already.
void encode_job_batch(Encoder *encoder, BatchHeader header, JobTables tables, const Job *jobs, Bytes *out);
void encode_task_batch(BatchHeader header, const Bytes *description, Bytes *out);

typedef struct {
  BatchHeader header;
  const struct Pnk__Jobs *jobs; // NULL in a sweep
  FieldOrder order;
  Precision precision;
  bool starts_sweep;
  const uint8_t *description;
  size_t description_size;
} Batch;

// The batch lives in the arena.
bool decode_batch(const Bytes *bytes, Arena *arena, Batch *batch, Error *error);

// The batch's jobs, in the arena, or NULL on error. `programs` must have the fields of its order.
Job *decode_jobs(const Batch *batch, Programs *programs, Arena *arena, Error *error);
