// Seeded batches of jobs with their diagrams, and a worker's end of the wire.
#pragma once

#include "common/wire/batch.h"
#include "common/wire/reply.h"

enum { SAMPLE_JOBS = 4 };

typedef struct {
  Programs *programs;
  Compiler *compiler;
  Job jobs[SAMPLE_JOBS];
  Fdd results[SAMPLE_JOBS];
} Sample;

// Odd seeds are exact; one seed in three has more fields than fit in a small set.
Sample sample_new(uint64_t seed);
void sample_free(Sample sample);

Bytes sample_batch(const Sample *sample);
Bytes sample_reply(const Sample *sample);

// Decodes a batch into new tables, and compiles nothing. The sample is to be freed either way.
bool receive_batch(const Bytes *bytes, Sample *sample, Error *error);
void compile_sample(Sample *sample);
