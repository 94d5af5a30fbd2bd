// The question and the findings as bytes (proto/load.proto). Encoders append to `out`.
#pragma once

#include "common/load/findings.h"
#include "common/routing/network_wire.h"

void load_question_encode(const LoadQuestion *question, Bytes *out);

typedef struct {
  LoadQuestion question;
  DecodedNetwork network;
} DecodedLoad;

// It starts zeroed, and the caller releases it on error too.
bool load_question_decode(ProtobufCBinaryData bytes, DecodedLoad *decoded, Error *error);
void decoded_load_release(DecodedLoad *decoded);

// The sums, and the peaks that are new, or else all of them.
void findings_encode(const Findings *findings, bool has_all_peaks, Bytes *out);
// Adds encoded findings to these, or leaves them as they are on error.
bool findings_merge(Findings *findings, const Bytes *bytes, Error *error);
