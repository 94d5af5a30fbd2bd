// The arms of a `case` on their way to a worker, and what it needs to build a compiler for them.
#pragma once

#include "common/netkat/compile/compiler.h"
#include "common/netkat/wire/encoder.h"

// Both append to `out`.
void encode_compiler_settings(const Compiler *compiler, Bytes *out);
void encode_arms(Encoder *encoder, const Programs *programs, const Job *arms, size_t count, Bytes *out);

// A compiler that builds the same diagrams, on `fresh`, which is as programs_new() left it. NULL on error.
Compiler *decode_compiler_settings(const Bytes *bytes, Programs *fresh, Error *error);

// Exactly `count` arms, in the arena, or NULL on error. `programs` must have their fields.
Job *decode_arms(const Bytes *bytes, size_t count, Programs *programs, Arena *arena, Error *error);
