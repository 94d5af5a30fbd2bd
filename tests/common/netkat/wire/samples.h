// Seeded arms with their diagrams, and the messages that carry them between a master and a worker.
#pragma once

#include "common/jobs/batch.h"
#include "common/jobs/reply.h"
#include "common/netkat/compile/arm_wire.h"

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

Bytes sample_input(const Sample *sample);
Bytes sample_batch(const Sample *sample);
Bytes sample_reply(const Sample *sample);

// Decodes both into new tables, and compiles nothing. The sample is to be freed either way.
bool receive_batch(const Bytes *input, const Bytes *bytes, Sample *sample, Error *error);
void compile_sample(Sample *sample);

// Decodes a reply to a batch of `asked` jobs into the master's diagrams.
bool receive_reply(const Bytes *bytes, size_t asked, const Sample *master, Fdd *results, Error *error);
