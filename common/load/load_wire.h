// The question and the findings as bytes (proto/load.proto). Encoders append to `out`.
#pragma once

#include "common/load/findings.h"
#include "common/routing/network_wire.h"

void load_question_encode(const LoadQuestion *question, Bytes *out);
// Fills in a zeroed network and question, which the caller releases on error too.
bool load_question_decode(const Bytes *bytes, DecodedNetwork *network, LoadQuestion *question, Error *error);

// The sums, and the peaks that are new, or else all of them.
void findings_encode(const Findings *findings, bool has_all_peaks, Bytes *out);
// Adds encoded findings to these, or leaves them as they are on error.
bool findings_merge(Findings *findings, const Bytes *bytes, Error *error);
