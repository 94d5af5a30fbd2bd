// An order to get the next input from another rank and pass it on. A large input thus reaches n workers in
// log n steps, and crosses the master's link once.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "common/base/vector.h"

// Of ranks.
typedef struct {
  uint32_t source;
  size_t count;
  const uint32_t *targets; // in the order in which they are served
  uint32_t depth;          // the steps that the input takes to reach the source
  double step_seconds;     // after which a step is late
} Relay;

// Appends to `out`.
void encode_relay(Relay relay, Bytes *out);

// The relay lives in the arena.
bool decode_relay(const Bytes *bytes, Arena *arena, Relay *relay, Error *error);
