// A worker's answer to the first few jobs of a batch.
#pragma once

#include "common/base/arena.h"
#include "common/jobs/job_kind.h"

// What one call of a kind's `run` gave.
typedef struct {
  JobRange jobs;
  Bytes results;
  double seconds;
  JobStats stats;
} ReplyPart;

typedef struct {
  ReplyPart *parts; // in the batch's order
  size_t count;
  Error failure;     // of the part after those, if it has a message
  size_t failed_job; // the first that the failure may be about
  bool was_cancelled;
  double coding_seconds;
  uint64_t peak_bytes;
} Reply;

// Appends to `out`.
void encode_reply(const Reply *reply, Bytes *out);

// `asked` holds the batch's ranges. The reply lives in the arena, with its results and its failure's message.
bool decode_reply(const Bytes *bytes, const JobRange *asked, size_t asked_count, Arena *arena, Reply *reply,
                  Error *error);
