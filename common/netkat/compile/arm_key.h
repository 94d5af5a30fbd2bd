// What goes into the cache key of an arm. It hashes the program's content, with fields by name, and of the
// field order only what concerns that program, so an edit elsewhere in the model leaves the key as it was.
#pragma once

#include "common/jobs/cache_key.h"
#include "common/netkat/compile/compiler.h"
#include "common/netkat/wire/numbering.h"

typedef struct {
  CacheKey key;
  FieldSet mentioned;
} ProgramDigest;

// A zeroed one is ready for arm_keys_use().
typedef struct {
  Compiler *compiler;
  Numbering digested;
  VECTOR(ProgramDigest) digests; // by that numbering
  Bytes scratch;
  FieldSet ordered; // the set that `order` and `fields` are of, or NO_FIELDS
  CacheKey order;
  Numbering fields;
} ArmKeys;

// Forgets the compiler before.
void arm_keys_use(ArmKeys *keys, Compiler *compiler);
void arm_keys_release(ArmKeys *keys);

// Appends to `out`.
void encode_arm_key(ArmKeys *keys, Job job, Bytes *out);

// The fields that the job's diagram may mention, numbered alike for all jobs with its key. Valid until
// the next call.
const Numbering *arm_fields(ArmKeys *keys, Job job);
