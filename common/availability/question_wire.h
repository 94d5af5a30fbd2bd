// A question as bytes (proto/availability.proto), with its topology, scheme and risks.
#pragma once

#include "common/availability/question.h"
#include "common/network/risks.h"
#include "common/routing/network_wire.h"

// Appends to `out`. Without the pairs, it also leaves out how far to go and what to list, so that the bytes
// can key results that several questions share. Rationals keep their handles.
void encode_question(const AvailabilityQuestion *question, bool with_pairs, Bytes *out);

// The pairs alone, as the message has them.
void flatten_pairs(const AvailabilityQuestion *question, Handles *sources, Handles *targets);

// False if they do not fit the question's topology.
bool replace_pairs(AvailabilityQuestion *question, Handles sources, Handles targets);

// The question points into the rest, so this must not move.
typedef struct {
  AvailabilityQuestion question;
  DecodedNetwork network;
  Risks risks;
} DecodedQuestion;

// The caller releases it on error too.
bool decode_question(const uint8_t *bytes, size_t size, DecodedQuestion *decoded, Error *error);
void decoded_question_release(DecodedQuestion *decoded);
