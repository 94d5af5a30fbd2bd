// A worker's word on itself: who it is and, if it cannot go on, why.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "common/base/vector.h"

typedef struct {
  const char *host;
  uint64_t peak_bytes;
  const char *fault;     // or NULL
  bool is_out_of_memory; // the fault then only names the jobs at hand, and may be empty
} Notice;

// Appends to `out`.
void encode_notice(Notice notice, Bytes *out);

// The notice lives in the arena. A sender of another release or protocol counts as having a fault.
bool decode_notice(const Bytes *bytes, Arena *arena, Notice *notice, Error *error);
