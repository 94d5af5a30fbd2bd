// The cache key of a job. It hashes the program's content, with fields by name, and of the field order
// only what concerns that program, so an edit elsewhere in the model leaves the key as it was.
#pragma once

#include "common/compile/compiler.h"
#include "common/wire/numbering.h"
#include "master/cluster/cache_entry.h"

typedef struct {
  CacheKey key;
  FieldSet mentioned;
} ProgramDigest;

// A zeroed one is ready for job_keys_use().
typedef struct {
  Compiler *compiler;
  Numbering digested;
  VECTOR(ProgramDigest) digests; // by that numbering
  Bytes scratch;
  FieldSet ordered; // the set that `order` and `fields` are of, or NO_FIELDS
  CacheKey order;
  Numbering fields;
} JobKeys;

// Forgets the compiler before.
void job_keys_use(JobKeys *keys, Compiler *compiler);
void job_keys_release(JobKeys *keys);

CacheKey job_key(JobKeys *keys, Job job);

// The fields that the job's diagram may mention, numbered alike for all jobs with its key. Valid until
// the next call.
const Numbering *job_fields(JobKeys *keys, Job job);
