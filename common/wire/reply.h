// A worker's answers to the first few jobs or tasks of a batch.
#pragma once

#include "common/wire/encoder.h"

typedef struct {
  size_t count;
  double *seconds;
  Fdd *results;   // of jobs
  char **texts;   // of tasks,
  uint64_t *arms; //   with the number of jobs in each
  Error failure;  // of the one after the last answer, if it has a message
  double coding_seconds;
  uint64_t peak_bytes;
} Reply;

// In both functions, `diagrams` is NULL in a sweep.

// Appends to `out`, and counts its own time into `coding_seconds`.
void encode_reply(Encoder *encoder, const Reply *reply, const Diagrams *diagrams, Bytes *out);

// `asked` is the size of the batch. The reply lives in the arena, and so does its failure's message.
bool decode_reply(const Bytes *bytes, size_t asked, Diagrams *diagrams, Arena *arena, Reply *reply,
                  Error *error);
